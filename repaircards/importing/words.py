"""What other systems and languages call the columns of a repair log, and its kinds of work."""

from directories.importing import words

HEADINGS = {
    "kind": """
        type, work type, worktype, order type, auart, pm type, maintenance type, event type, event, category,
        tipo, clase de orden, tipo de orden, tipo de trabajo, tipo de mantenimiento, tipo de ordem,
        tipo de manutenção, art, auftragsart, typ, type d'ordre, type d'intervention, type de travail,
        rodzaj, rodzaj prac, rodzaj zlecenia, вид, вид работ, вид ремонта, вид заказа, тип
    """,
    "started_at": """
        start, start date, actual start, actstart, malfunction start, malfunct start, ausvn, failure date,
        faildate, bsc start date, basic start date, bas start date, gstrp, date, datetime, timestamp,
        date and time, event date, work date, reportdate, reported date, created on, created at,
        fecha de inicio, fecha inicio, inicio, fecha, data de início, data início, data,
        beginn, störungsbeginn, startdatum, eckstarttermin, datum, date de début, début,
        data rozpoczęcia, początek, data awarii, дата начала, начало, дата, дата отказа
    """,
    "started_at time": """
        start time, malfunction start time, auztv, hora de inicio, hora inicio, startzeit, heure de début,
        godzina rozpoczęcia, время начала
    """,
    "finished_at": """
        finish, end, finish date, end date, actual finish, actfinish, malfunction end, malfunct end, ausbs,
        completed on, completion date, date completed, bsc fin date, basic finish date, basic fin date, gltrp,
        fecha de fin, fecha fin, fin, data de fim, data fim, término, ende, störungsende, enddatum,
        eckendtermin, date de fin, data zakończenia, koniec, дата окончания, окончание
    """,
    "finished_at time": """
        end time, finish time, malfunction end time, auztb, hora de fin, hora fin, hora de fim, endzeit,
        heure de fin, godzina zakończenia, время окончания
    """,
    "downtime_hours": """
        downtime, downtime (h), downtime (min), downtime minutes, hours down, breakdown duration, auszt,
        duration, duration (h), duration (min), tiempo de parada, duración, tempo de parada, duração,
        ausfallzeit, ausfalldauer, dauer, temps d'arrêt, durée,
        czas przestoju, przestój, простой, время простоя
    """,
    "cost": """
        total cost, actual cost, total actual costs, total act costs, acttotalcost, costs, amount,
        coste, costo, importe, custo, kosten, istkosten, gesamtkosten, coût, montant, koszt, koszty,
        стоимость, затраты, сумма
    """,
    "description": """
        text, short text, original short text, ktext, title, summary, remarks, notes, comments, comment,
        details,
        descripción, texto breve, observaciones, descrição, observações, beschreibung, kurztext, bemerkung,
        libellé, désignation, commentaire, opis, uwagi, описание, краткий текст, примечание
    """,
    "reference": """
        ref, order, order number, order no, aufnr, work order, work order number, work order id, wonum, wo,
        wo number, notification, qmnum, ticket, referencia, orden, orden de trabajo, ot, ordem,
        ordem de serviço, os, auftrag, auftragsnummer, referenz, ordre, ordre de travail, bon de travail,
        zlecenie, nr zlecenia, numer zlecenia, заказ, номер заказа, наряд, номер наряда
    """,
    # Last, and only on cards: beside a component, or in other files, a part is a spare part.
    "element": f"{words.ELEMENT}, part",
    "group": words.GROUP,
    "location": words.LOCATION,
}
KINDS = {
    **words.WORK,
    "failure": """
        failures, breakdown, fault, corrective,
        corrective maintenance, emergency, unplanned, reactive, cm, em,
        avería, falla, fallo, correctivo, falha, avaria, quebra, corretiva, ausfall, störung, defekt,
        panne, défaillance, correctif, curatif, awaria, usterka, отказ, авария, поломка, аварийный ремонт
    """,
}
# SAP's order types, as they are most often set up.
ORDER_TYPES = {"failure": "PM01, ZM01", "repair": "PM02, ZM02", "maintenance": "PM03, ZM03"}
