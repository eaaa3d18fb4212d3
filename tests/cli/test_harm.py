"""Who was hurt: the fields that are found, the options, and the counts in the layers."""
import csv

import pytest

from helpers import ORIGIN, UTM, grid, query, roadspot, rows, run, write_layer

F, S, L, D, HURT = "fatal", "serious", "slight", "damage", "injury"


def command(folder, fields):
    count = len(next(iter(fields.values())))
    with open(folder / "accidents.csv", "w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows([["x", "y", *fields], *zip(
            [ORIGIN[0] + 10 + 20 * (i if "case" not in fields else fields["case"][i])
             for i in range(count)], [ORIGIN[1]] * count, *fields.values())])
    roads = write_layer(folder / "roads.gpkg", grid(2))
    return roads, folder / "accidents.csv", folder / "out.gpkg"


def read(folder, fields, *options):
    """The summary, and the accidents' columns."""
    summary = run(*command(folder, fields), "--accidents-crs", f"EPSG:{UTM}", *options)
    found = rows(folder / "out.gpkg", "accidents")
    return summary, {name: [row[name] for row in found] for name in found[0]}


@pytest.mark.parametrize("fields, expected", [
    ({"accident_index": list("abcd"), "accident_severity": [1, 2, 3, 3]}, [F, S, L, L]),
    ({"Num_Acc": [1, 2, 3, 4], "grav": [1, 2, 3, 4]}, [D, F, S, L]),
    ({"UKATEGORIE": [3, 2, 1, 3]}, [L, S, F, L]),
    ({"ST_CASE": [1, 2, 3, 4], "INJ_SEV": [4, 3, 1, 0]}, [F, S, L, D]),
    ({"severity": list("KABCO")}, [F, S, L, L, D]),
    ({"SEVERITYCODE": ["1", "2", "2b", "3"], "PEDCYLCOUNT": [0] * 4}, [D, L, S, F]),
    ({"GRAVEDAD": ["SOLO DAÑOS", "Con Heridos", "MUERTO", ""]}, [D, HURT, F, None]),
    ({"lesividad": ["Fallecido 24 horas", "Ingreso superior a 24 horas", "Sin asistencia sanitaria",
                    "Ingreso inferior o igual a 24 horas"]}, [F, S, D, L]),
    ({"ACCLASS": ["Fatal", "Non-Fatal Injury", "Property Damage Only"]}, [F, HURT, D]),
    ({"most_severe_injury": ["NONINCAPACITATING INJURY", "INCAPACITATING INJURY", "FATAL",
                             "NO INDICATION OF INJURY"]}, [L, S, F, D]),
    ({"FERIDOS": [0, 1, 1, 0], "FERIDOS_GR": [0, 0, 1, 0], "FATAIS": [0, 0, 0, 2]}, [D, L, S, F]),
    ({"Getötete": [0, 1, 0], "Schwerverletzte": [1, 0, 0], "Leichtverletzte": [2, 0, 0]},
     [S, F, D]),
])
def test_severity_is_found(tmp_path, fields, expected):
    assert read(tmp_path, fields)[1]["harm_severity"] == expected


@pytest.mark.parametrize("fields", [
    {"severity": [1, 2, 3, 3, 3]},
    {"severity": list("ABCCC")},
    {"accident_severity": [1, 1, 1, 2, 3]},
    {"fatal": [2, 2, 2, 1, 2]},
    {"vehicle_damage": ["minor", "severe", "minor", "none", "major"]},
    {"pedestrian_crossing": [0, 1, 4, 0, 0], "bike_lane": list("YNNYN"),
     "road_type": ["cycle path"] * 5},
])
def test_what_explains_nothing_is_not_guessed(tmp_path, fields):
    read(tmp_path, fields)
    (zone,) = rows(tmp_path / "out.gpkg", "zones")
    assert [zone[kind] for kind in (F, S, "pedestrian", "cyclist", "motorcyclist")] == [None] * 5


@pytest.mark.parametrize("fields", [
    {"IstFuss": [1, 0, 0, 0], "IstRad": [0, 1, 0, 0], "IstKrad": [0, 0, 1, 0]},
    {"Con_Peaton": ["SI", "", "", ""], "Con_Bicicleta": ["", "SI", "", ""],
     "Con_Moto": ["", "", "SI", ""]},
    {"Object 2": ["Pedestrian", "Pedal cycle", "Motor cycle", "Auto"]},
    {"accident_index": list("abcd"), "casualty_type": [0, 1, 5, 9]},
    {"tipo": ["Atropello a persona", "Bicicleta", "Ciclomotor", "Atropello a animal"]},
])
def test_road_users_are_found(tmp_path, fields):
    found = read(tmp_path, fields)[1]
    assert [found[f"harm_{user}"] for user in ("pedestrian", "cyclist", "motorcyclist")] == [
        [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]


def test_deaths_count_persons_once(tmp_path):
    summary, _ = read(tmp_path, {"NUMBER OF PERSONS KILLED": [3, 0, 1],
                                 "NUMBER OF PEDESTRIANS KILLED": [2, 0, 0],
                                 "NUMBER OF MOTORIST KILLED": [1, 0, 1]})
    assert (summary["deaths"], summary["fatal_accidents"]) == (4, 2)
    assert summary.get("serious_accidents") is None


def test_an_accident_takes_the_worst_of_its_rows(tmp_path):
    summary, _ = read(tmp_path, {"case": [1, 1, 1, 2, 2], "injury": [L, F, F, D, S],
                                 "person_type": ["driver", "driver", "pedestrian", "driver",
                                                 "driver"]},
                      "--id-field", "case")
    assert [summary[key] for key in ("fatal_accidents", "deaths", "serious_accidents",
                                     "pedestrian_accidents")] == [1, 2, 1, 1]


def test_options_set_and_refuse(tmp_path):
    fields = {"code": [3, 2, 1], "killed": [0, 0, 1], "who": [7, 7, 8], "bikes": [1, 0, 0]}
    _, found = read(tmp_path, fields, "--severity-field", "code", "--severity-values",
                    "3=fatal, 2=serious, 1=damage", "--pedestrian-where", "who = 8",
                    "--cyclist-where", "none")
    assert found["harm_severity"] == [F, S, D]
    assert (found["harm_pedestrian"], found["harm_cyclist"]) == ([0, 0, 1], [None] * 3)
    assert read(tmp_path, fields, "--severity-field", "none")[1]["harm_severity"] == [None] * 3


@pytest.mark.parametrize("options, advice", [
    (["--severity-field", "code"], "--severity-values"),
    (["--severity-field", "code", "--severity-values", "1=bad"], "fatal, serious"),
    (["--killed-field", "words"], "--severity-field"),
    (["--injured-field", "absent"], "absent"),
])
def test_a_wrong_option_names_the_way_out(tmp_path, options, advice):
    roads, accidents, output = command(tmp_path, {"code": [1, 2], "words": ["a few", "many"]})
    with pytest.raises(AssertionError, match=advice):
        roadspot("run", "--roads", roads, "--accidents", accidents, "-o", output, *options)


def test_the_inputs_own_fields_keep_their_names(tmp_path):
    read(tmp_path, {"Corridor": ["north", "south"], "severity": [F, L], "hour": [3, 4]})
    assert query(tmp_path / "out.gpkg", """SELECT corridor AS own, severity, roadspot_corridor
        FROM accidents LIMIT 1""") == [{"own": "north", "severity": F, "roadspot_corridor": None}]
