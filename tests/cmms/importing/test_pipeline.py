import datetime as dt
from decimal import Decimal

import pytest

from cmms.importing.pipeline import bulk
from directories.models import Cost, Element, Equipment, FailureType, Group, Location
from directories.signals import plan_input_changed
from repaircards.models import Card
from tests import plant
from tests.cmms.importing.loading import load, loaded, notes, places
from tests.shared import shared_file

pytestmark = pytest.mark.django_db
HEAD = "equipment,kind,started_at"


def utc(*parts):
    return dt.datetime(*parts, tzinfo=dt.UTC)


@pytest.mark.parametrize(
    "text",
    [
        "Asset,Work type,Start date,Component,Total cost (EUR)\n007,Breakdown,2021-03-14 08:30,seal,1234.5",
        "Equipo;Tipo;Fecha;Hora;Componente;Coste\n007;Avería;14/03/2021;8:30;SEAL;1.234,50 €",
        "Equipamento;Tipo de ordem;Data;Hora;Componente;Custo\n007;falha;14/03/21;08:30;seal;R$ 1.234,50",
        "Störungen 2021\n\nAnlage;Auftragsart;Datum;Uhrzeit;Bauteil;Kosten\n"
        "007;STÖRUNG;14.03.2021;08:30;seal;1234,5",
        "Équipement\tType\tDate de début\tOrgane\tCoût\n007\tPanne\t14 mars 2021 08:30\tseal\t1 234,50",
        "Urządzenie;Rodzaj;Rok;Miesiąc;Dzień;Godzina;Podzespół;Koszt\n"
        "007;awaria;2021;3;14;8:30;seal;1234,50 zł",
        "Оборудование;Вид работ;Дата;Узел;Стоимость\n007; Отказ ;14.03.2021 08:30;seal;1234,50",
        "WONUM,ASSETNUM,WORKTYPE,ACTSTART,COMPONENT,ACTTOTALCOST\n1,007,CM,2021-03-14T09:30+01:00,seal,1234.50",
        "AUFNR|EQUNR|AUART|AUSVN|AUZTV|OTEIL|Total act.costs\n1|007|failure|20210314|08:30:00|seal|1234.50",
    ],
)
def test_a_log_is_understood_from_its_headings_alone(text):
    plant.unit("007"), plant.element()
    assert loaded("", text).what == "cards"
    card = Card.objects.get()
    assert (card.equipment.serial, card.kind, card.element.code) == ("007", "failure", "seal")
    assert (card.started_at, card.cost, card.completed) == (utc(2021, 3, 14, 8, 30), Decimal("1234.5"), True)


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [("Downtime", "3:00", 180), ("Downtime", "8 h", 480), ("Downtime (min)", "90", 90), ("Dauer", "1.5", 90)],
)
def test_a_duration_gives_the_finish(heading, cell, minutes):
    plant.unit()
    text = f"{HEAD},{heading}\nP-1,failure,2021-01-01,{cell}"
    loaded("cards", text)
    assert Card.objects.get().finished_at == utc(2021, 1, 1) + dt.timedelta(minutes=minutes)
    assert loaded("cards", text).report.present == 1


@pytest.mark.parametrize(("heading", "hour"), [("Date", 7), ("Date (UTC)", 8)])
def test_times_are_the_plants_unless_the_heading_says_utc(heading, hour, settings):
    settings.TIME_ZONE = "Europe/Warsaw"
    plant.unit()
    loaded("cards", f"equipment,kind,{heading}\nP-1,failure,2021-01-01 08:00")
    assert Card.objects.get().started_at == utc(2021, 1, 1, hour)


def test_a_completed_column_can_leave_work_open():
    plant.unit()
    loaded("cards", f"{HEAD},completed\nP-1,repair,2021-01-01,no\nP-1,repair,2021-01-02,")
    assert list(Card.objects.order_by("started_at").values_list("completed", flat=True)) == [False, True]


BAD = f"""{HEAD},finished_at,cost,element
P-1,failure,2021-01-01,,5,seal
P-1,PM01,2021-01-02,,5,
P-1,failure,2021-01-03,,five,
P-1,failure,2019-01-01,,5,
NEW,failure,2021-01-05,2021-01-04,5,shaft
P-1,failure,2150-01-01,,5,
,failure,2021-01-07,,5,
P-1,failure,2021-01-08,,5,seal,one,too many
P-1,failure,2021-01-09,,1e20,
NEW,failure,2021-01-10,,5,NA
"""
BAD_PLACES = [(3, "kind"), (4, "cost"), (5, "started_at"), (6, "finished_at"), (7, "started_at")]
BAD_PLACES += [(8, "equipment"), (9, ""), (10, "cost")]


def test_one_bad_row_keeps_everything_out_and_every_problem_is_placed(monkeypatch):
    monkeypatch.setattr(bulk, "BATCH", 1)
    plant.unit()
    batch = load("cards", BAD, create_missing=True)
    assert places(batch) == BAD_PLACES
    assert "8 of 10" in batch.report.refusal
    assert (Card.objects.count(), Equipment.objects.count(), Element.objects.count()) == (0, 1, 0)


def test_skipped_rows_come_back_with_reasons_and_leave_nothing_behind():
    plant.unit()
    batch = loaded("cards", BAD, create_missing=True, skip_bad_rows=True)
    assert (batch.report.added, batch.report.rejected) == (2, 8)
    assert batch.report.created == {"elements": ["seal"], "groups": ["imported"], "equipment": ["NEW"]}
    assert not Element.objects.filter(code="shaft").exists()
    returned = batch.rejected_file.read_text("utf-8-sig")
    assert [line.partition(",")[0] for line in returned.splitlines()[1:]] == list(map(str, range(3, 11)))
    assert "“five” is not a number" in returned
    assert "one,too many" in returned

    mended = loaded(
        "cards", returned.replace(",five,", ",5,"), values={"kind": {"pm01": "repair"}}, skip_bad_rows=True
    )
    assert set(Card.objects.values_list("started_at__day", flat=True)) >= {1, 2, 3, 10}
    assert mended.report.rejected >= 5


def test_a_dry_run_reports_what_the_import_then_does():
    text = f"{HEAD},group\nA,failure,2021-01-01,fans\na,failure,2021-01-02,FANS\nB,failure,2021-01-02,"
    rehearsed = load("cards", text, create_missing=True, dry_run=True).report
    assert not Group.objects.exists()
    done = loaded("cards", text, create_missing=True).report
    assert (rehearsed.added, rehearsed.created) == (done.added, done.created)
    assert dict(Equipment.objects.values_list("serial", "group__code")) == {"A": "fans", "B": "imported"}


def test_missing_records_are_created_only_on_request():
    text = f"{HEAD},element,failure_type,location\nA,failure,2021-01-01,belt,Wear,Hall"
    assert "no unit “A”" in load("cards", text).report.problems[0]["message"]
    loaded("cards", text, create_missing=True, constants={"group": "fans"})
    card = Card.objects.get()
    assert (card.element.group.code, card.equipment.location.code) == ("fans", "Hall")
    assert card.failure_type == FailureType.objects.get(name="Wear")


def test_an_element_is_looked_up_in_its_own_units_group():
    plant.unit(), plant.unit("F-1", "FAN"), plant.element("seal", "PUMP"), plant.element("Seal", "FAN")
    loaded("cards", f"{HEAD},element\nP-1,failure,2021-01-01,SEAL\nf-1,failure,2021-01-01,SEAL")
    assert set(Card.objects.values_list("equipment__serial", "element__code")) == {
        ("P-1", "seal"),
        ("F-1", "Seal"),
    }


def test_doubtful_columns_are_all_asked_about_and_answered_one_by_one():
    plant.unit()
    text = "equipment;kind;started_at;cost\nP-1;failure;01/02/2021;1.234"
    assert [question["column"] for question in load("cards", text).report.questions] == ["started_at", "cost"]
    loaded("cards", text, date_order="month-first", answers={"cost": ","})
    assert Card.objects.values_list("started_at", "cost").get() == (utc(2021, 1, 2), 1234)


def test_what_the_reader_and_the_rounding_did_reaches_the_report():
    plant.unit()
    said = notes(
        loaded(
            "cards",
            f"{HEAD},cost,colour\nP-1,failure,13/02/2021,1234.565,red\n,,,,\nP-1,repair,14/02/2021,1,red",
        )
    )
    for expected in (
        "day first",
        "rounded to 1234.57",
        "Columns not read: colour",
        "Blank rows",
        "record_ends_on",
    ):
        assert expected in said


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "where to find: kind"),
        ({"columns": {"kind": "Sort"}}, "no column “Sort”"),
        ({"constants": {"sort": "failure"}}, "no field “sort”"),
        ({"constants": {"kind": "mishap"}}, "“mishap” is none of"),
        ({"columns": {"kind": "equipment+started_at"}}, "Only a date"),
        ({"encoding": "no-such"}, "no-such"),
    ],
)
def test_wrong_instructions_are_refused_with_their_cause(options, cause):
    assert cause in load("cards", "equipment,started_at\nP-1,2021-01-01", **options).report.refusal


def test_many_cards_take_few_queries_one_refit_and_still_have_a_history(
    django_assert_max_num_queries, person
):
    plant.unit()
    user, signals = person("planner"), []

    def listen(**signal):
        signals.append(signal)

    plan_input_changed.connect(listen)
    rows = "".join(f"\nP-1,failure,{plant.day(number)}" for number in range(500))
    with django_assert_max_num_queries(30):
        loaded("cards", HEAD + rows, user=user)
    plan_input_changed.disconnect(listen)
    assert [(each["group_ids"], each["whole_plant"]) for each in signals] == [({plant.group().pk}, True)]
    entry = Card.objects.first().history.get()
    assert (entry.history_user, entry.history_change_reason) == (user, "Imported from log.csv")
    assert entry.started_at == plant.day(499)


def test_parents_may_come_after_their_children_but_not_lead_back_to_them():
    loaded("locations", "code,parent\nline,SHOP\nshop,site\nsite,")
    assert Location.objects.get(code="line").parent.parent.code == "site"
    loaded("locations", "code,parent\nline,hall\nhall,site")
    assert Location.objects.get(code="line").parent.code == "hall"
    assert places(load("locations", "code,parent\na,b\nb,a\nc,c", create_missing=True)) == [
        (line, "parent") for line in (2, 3, 4)
    ]
    assert places(load("locations", "code,parent\nsite,line")) == [(2, "parent")]


def test_keyed_records_change_only_in_the_cells_given():
    plant.unit(name="Feed pump", maker="Acme"), plant.cost(current_interval=90), plant.cost(None)
    report = loaded("equipment", "serial,maker,name\np-1,Bolt,").report
    assert (report.updated, report.added) == (1, 0)
    assert "maker: “Acme” → “Bolt”" in report.changes[0]["message"]
    assert Equipment.objects.values_list("serial", "name", "maker").get() == ("P-1", "Feed pump", "Bolt")

    report = loaded(
        "costs", "group,element,work,planned_cost\npump,Seal,Current repair,7\npump,,repair,100"
    ).report
    assert (report.updated, report.present) == (1, 1)
    assert Cost.objects.values_list("planned_cost", "current_interval").get(element__code="seal") == (7, 90)


def test_a_key_matches_however_its_accents_are_encoded():
    plant.unit("M\u00fcller")
    assert loaded("cards", f"{HEAD}\nMU\u0308LLER,failure,2021-01-01").report.added == 1
    assert loaded("equipment", "serial\nmu\u0308ller").report.present == 1


def test_a_key_twice_in_a_file_must_say_the_same():
    assert loaded("groups", "code,name\nA,Fans\na,fans").report.present == 1
    assert "Line 2" in load("groups", "code,name\nB,Fans\nb,Pumps").report.problems[0]["message"]


def test_an_update_passes_the_models_own_checks():
    plant.card("failure", 10)
    assert places(load("equipment", "serial,commissioned_on\nP-1,2022-01-01")) == [(2, "commissioned_on")]


def test_roles_and_locations_limit_an_import(person):
    north, south = (Location.objects.create(code=code) for code in ("north", "south"))
    plant.unit("N", location=north), plant.unit("S", location=south, name="Old")
    north.people.add(planner := person("planner"))
    text = f"{HEAD}\nN,failure,2021-01-01\nS,failure,2021-01-01\nX,failure,2021-01-01"
    assert places(load("cards", text, user=planner, create_missing=True)) == [
        (3, "equipment"),
        (4, "equipment"),
    ]
    batch = load("cards", text, user=planner, create_missing=True, constants={"location": "north"})
    assert places(batch) == [(3, "equipment")]
    assert places(load("equipment", "serial,group,name,location\nS,PUMP,New,north", user=planner)) == [
        (2, "serial")
    ]
    assert (
        "not something that you can import" in load("cards", text, user=person("technician")).report.refusal
    )
    assert "not something that you can import" in load("people", "username\nx", user=planner).report.refusal


def test_the_shifted_line_of_the_cleaned_excavator_log_is_the_one_rejected():
    codes = {"PM01": "failure"} | dict.fromkeys(("PM02", "PM04", "PM05", "PM06", "PM13"), "repair")
    content = shared_file("data/excavators/excavators-cleaned.csv").read_bytes()
    batch = load("cards", content, values={"kind": codes}, create_missing=True, dry_run=True)
    assert places(batch) == [(3454, "")]
