@echo off
rem Runs roadspot on the synthetic sample town, and opens its report.
pushd "%~dp0"
roadspot.exe run --roads sample_data\roads.shp --accidents sample_data\accidents.csv ^
    --zones sample_data\districts.geojson --report town.html -o town.gpkg && start "" town.html
popd
pause
