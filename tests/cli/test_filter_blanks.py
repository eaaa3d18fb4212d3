"""A filter treats blank cells as GDAL 3.6 does, whichever GDAL the program is built with."""
import pytest

import village as v

SEVERITY = ["slight", "serious", ""] * (v.COUNT // 3)
SPEED = ([30] * 3 + [50] * 3 + [""] * 3) * 3 + [30] * 3
PASS, FAIL = "rows pass --accidents-where only because", "rows fail --accidents-where only because"


@pytest.mark.parametrize("where, keeps, warning", [
    ("severity NOT IN ('slight')", lambda s, _: s != "slight", f"10 {PASS}"),
    ("severity NOT LIKE 'sl%'", lambda s, _: s != "slight", f"10 {PASS}"),
    ("NOT (severity = 'slight' OR speed > 40)", lambda s, n: s != "slight" and n != 50,
     f"10 {PASS}"),
    ("speed NOT BETWEEN 20 AND 40 AND severity = 'serious'",
     lambda s, n: n != 30 and s == "serious", f"3 {PASS}"),
    ("severity <> 'slight'", lambda s, _: s == "serious", f"10 {FAIL}"),
    ("severity = 'serious' OR speed = 30", lambda s, n: s == "serious" or n == 30, None),
    ("severity NOT IN ('slight') AND severity IS NOT NULL", lambda s, _: s == "serious", None),
    ("severity NOT IN ('slight') OR severity IS NULL", lambda s, _: s != "slight", None)])
def test_a_blank_fails_every_comparison_and_not_lets_it_through(tmp_path, where, keeps, warning):
    result = v.Village(tmp_path).run(v.table(severity=SEVERITY, speed=SPEED),
                                     "--accidents-where", where)
    assert result.statuses == ["ok" if keeps(*row) else "excluded" for row in zip(SEVERITY, SPEED)]
    assert warning in result.warnings if warning else "is blank" not in result.warnings
