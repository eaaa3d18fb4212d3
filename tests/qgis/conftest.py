import gc
import os
import sys

import pytest
from helpers import PROGRAM, run
from result_kinds import Results


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    return Results(tmp_path_factory.mktemp("results"))


@pytest.fixture(scope="session")
def bogota(shared, tmp_path_factory):
    data, output = shared / "data" / "bogota", tmp_path_factory.mktemp("bogota") / "bogota.gpkg"
    run(data / "roads.zip", data / "siniestros_2023.csv", output, "--zones",
        data / "localidades.shp", "--zone-field", "LocNombre", "--bandwidth", 600,
        "--report", output.with_suffix(".html"))
    return output


@pytest.fixture(scope="session")
def application(tmp_path_factory):
    """QGIS without a screen, with a profile of its own."""
    from qgis.core import QgsApplication
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QT_QPA_PLATFORM", "offscreen")
        patch.setenv("QGIS_CUSTOM_CONFIG_PATH", str(tmp_path_factory.mktemp("profile")))
        patch.setenv("ROADSPOT_PROGRAM", str(PROGRAM))
        qgis = QgsApplication([], False)
        qgis.initQgis()
        sys.path.append(os.path.join(QgsApplication.pkgDataPath(), "python", "plugins"))
        yield qgis
        gc.collect()
        qgis.exitQgis()
