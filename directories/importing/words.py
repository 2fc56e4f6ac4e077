"""What other systems and languages call things.

Each list runs: English with SAP PM, Maximo and Atlas; Spanish, Portuguese, German, French, Polish, Russian.
"""

UNIT = """
    equipment, asset, assetnum, asset number, asset id, asset code, asset tag, equipment id, equipment number,
    equipment no, equipment code, equnr, serial, serial number, serial no, unit id, machine, machine id,
    machine number, turbine, turbine id, vehicle, tag, tag number, asset name,
    equipo, activo, máquina, número de serie, código de equipo, equipamento, ativo, número de série,
    anlage, maschine, gerät, equipmentnummer, seriennummer, inventarnummer, anlagennummer,
    équipement, matériel, numéro de série, n° de série,
    urządzenie, maszyna, numer seryjny, nr seryjny, numer inwentarzowy,
    оборудование, единица оборудования, агрегат, заводской номер, серийный номер, инвентарный номер
"""
GROUP = """
    group, equipment group, asset group, asset type, equipment type, object type, eqart, assettype,
    asset class, equipment class, asset category, equipment category,
    grupo, tipo de equipo, familia, tipo de equipamento, gruppe, objektart, anlagentyp, anlagengruppe,
    groupe, famille, type d'équipement, grupa, typ urządzenia, группа, группа оборудования, тип оборудования
"""
ELEMENT = """
    element, component, comp, object part, oteil, subsystem, major system, assembly, subassembly,
    elemento, componente, teil, bauteil, baugruppe, komponente, objektteil, composant, organe, sous-ensemble,
    podzespół, komponent, элемент, узел, компонент
"""
LOCATION = """
    location, functional location, functional loc, tplnr, location name, site, shop, area,
    ubicación, ubicación técnica, localização, local de instalação, standort, technischer platz,
    emplacement, poste technique, localisation, lokalizacja, место установки, техническое место, цех
"""
FAILURE_TYPE = """
    failure type, failure mode, failure code, problem code, damage code, fecod, fault code, fault type,
    modo de falla, tipo de falla, tipo de avería, modo de falha, tipo de falha, schadensbild, fehlerart,
    fehlercode, mode de défaillance, type de panne, rodzaj awarii, typ awarii, вид отказа, тип отказа
"""
CODE = "id, number, no, código, kürzel, nummer, numéro, kod, код, номер"
NAME = """
    description, title, eqktx, pltxt, nombre, descripción, denominación, nome, descrição, bezeichnung,
    beschreibung, nom, désignation, libellé, nazwa, opis, наименование, название
"""
PARENT = """
    parent asset, parent location, superior equipment, superord equipment, hequi, padre, equipo superior, pai,
    übergeordnet, übergeordnetes equipment, équipement supérieur, nadrzędny, родитель, входит в
"""

WORK = {
    "maintenance": """
        preventive, preventative, preventive maintenance, planned maintenance, service, servicing, pm, ppm,
        mantenimiento, preventivo, manutenção, preventiva, wartung, entretien, préventif,
        konserwacja, obsługa, то, техобслуживание, техническое обслуживание
    """,
    "repair": """
        planned repair, replacement, planned replacement, renewal, reparación, reemplazo, sustitución,
        reparo, substituição, reparatur, austausch, réparation,
        remplacement, naprawa, wymiana, remont bieżący,
        тр, текущий ремонт, ремонт, замена
    """,
    "overhaul": """
        major overhaul, capital repair, rebuild, refurbishment, revisión general, reparación mayor,
        revisão geral, überholung, generalüberholung, remont kapitalny, remont generalny,
        кр, капремонт, капитальный ремонт
    """,
    "inspection": """
        check, diagnostics, inspección, inspeção, inspektion,
        prüfung, contrôle, inspekcja, kontrola, przegląd,
        осмотр, диагностика
    """,
}
