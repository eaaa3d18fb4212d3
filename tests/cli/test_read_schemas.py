"""National files run with no format option. The headers are the publishers', the rows synthetic."""
import zipfile
from typing import NamedTuple

import pytest

import helpers as h
from published import COUNT, Town


class Layout(NamedTuple):
    place: tuple[float, float]
    epsg: int
    header: str
    rows: list[str]
    encoding: str = "utf-8"
    dated: str = "%Y-%m-%d"


LEEDS, LYON, BREST, BONN = (-1.55, 53.8), (4.84, 45.76), (-4.49, 48.39), (7.1, 50.73)
DENVER, NEW_YORK, BOGOTA = (-104.99, 39.74), (-73.98, 40.76), (-74.08, 4.61)
FARS = ("STATE,STATENAME,ST_CASE,PEDS,VE_TOTAL,VE_FORMS,MONTH,MONTHNAME,DAY,DAYNAME,DAY_WEEK,"
        "DAY_WEEKNAME,YEAR,HOUR,HOURNAME,MINUTE,MINUTENAME,TWAY_ID,MILEPT,LATITUDE,LATITUDENAME,"
        "LONGITUD,LONGITUDNAME,HARM_EV,NOT_HOUR,NOT_MIN,ARR_HOUR,ARR_MIN,HOSP_HR,HOSP_MN,FATALS")
FARS_ROW = ("8,Colorado,8{a.number:04},0,2,2,{a.when.month},{a.when:%B},{a.when.day},{a.when.day},"
            "{a.weekday},{a.when:%A},{a.when.year},{a.when.hour},{a.when:%I}:00am-{a.when:%I}:59am,"
            "{a.when.minute},{a.when.minute},US-40,0,{a.lat},{a.lat},{a.lon},{a.lon},12,99,99,99,"
            "99,88,88,1")
LAYOUTS = {
    "STATS19": Layout(
        LEEDS, 27700,
        "collision_index,collision_year,collision_ref_no,location_easting_osgr,"
        "location_northing_osgr,longitude,latitude,police_force,collision_severity,"
        "number_of_vehicles,number_of_casualties,date,day_of_week,time,first_road_number",
        ["{a.when:%Y}13E{a.number:06},{a.when:%Y},13E{a.number:06},{a.x:.0f},{a.y:.0f},{a.lon:.6f},"
         "{a.lat:.6f},13,{a.grade},2,1,{a.when:%d/%m/%Y},{a.weekday},{a.when:%H:%M},61"]),
    "STATS19 before 1999": Layout(
        LEEDS, 27700,
        "accident_index,accident_year,location_easting_osgr,location_northing_osgr,longitude,"
        "latitude,police_force,accident_severity,date,day_of_week,time",
        ["{a.when:%Y}13{a.number:07},{a.when:%Y},{a.x:.0f},{a.y:.0f},NULL,NULL,13,{a.grade},"
         "{a.when:%d/%m/%Y},{a.weekday},{a.when:%H:%M}"]),
    "BAAC": Layout(
        LYON, 2154,
        '"Num_Acc";"jour";"mois";"an";"hrmn";"lum";"dep";"com";"agg";"int";"adr";"lat";"long"',
        ['"{a.when:%Y}{a.number:08}";"{a.when:%d}";"{a.when:%m}";"{a.when:%Y}";"{a.when:%H:%M}";'
         '"1";"69";"69123";"2";"1";"Allée";" {a.lat:comma10}";"  {a.lon:comma10}"']),
    "BAAC before 2019": Layout(
        BREST, 2154, "Num_Acc,an,mois,jour,hrmn,lum,agg,int,atm,col,com,adr,gps,lat,long,dep",
        ["{a.when:%Y}{a.number:08},{a.when:%y},{a.when.month},{a.when.day},"
         "{a.when.hour}{a.when:%M},1,2,1,1,6,019,Allée de l'École,M,{a.lat:times5},{a.lon:times5},"
         "290"], "latin-1"),
    "Unfallatlas": Layout(
        BONN, 25832,
        "OID_;UIDENTSTLAE;ULAND;UREGBEZ;UKREIS;UGEMEINDE;UJAHR;UMONAT;USTUNDE;UWOCHENTAG;"
        "UKATEGORIE;UART;IstRad;IstPKW;IstFuss;LINREFX;LINREFY;XGCSWGS84;YGCSWGS84;PLST",
        ["{a.number};05{a.when:%y%m%d}13401{a.number:07};05;3;14;000;{a.when:%Y;%m;%H};{a.weekday};"
         "{a.grade};5;0;1;0;{a.x:comma9};{a.y:comma9};{a.lon:comma15};{a.lat:comma15};1"],
        "utf-8-sig", "%Y-%m"),
    "FARS": Layout(DENVER, 26913, FARS, [FARS_ROW]),
    "New York": Layout(
        NEW_YORK, 2263,
        "CRASH DATE,CRASH TIME,BOROUGH,ZIP CODE,LATITUDE,LONGITUDE,LOCATION,ON STREET NAME,"
        "NUMBER OF PERSONS INJURED,NUMBER OF PERSONS KILLED,COLLISION_ID",
        ['{a.when:%m/%d/%Y},{a.when.hour}:{a.when:%M},MANHATTAN,10019,{a.lat},{a.lon},'
         '"({a.lat}, {a.lon})",,1,0,45{a.number:05}']),
    "New York by Socrata": Layout(
        NEW_YORK, 2263, "crash_date,crash_time,latitude,longitude,location,collision_id",
        ['"{a.when:%Y-%m-%d}T00:00:00.000","{a.when.hour}:{a.when:%M}","{a.lat}","{a.lon}",'
         '"\n,  \n({a.lat}, {a.lon})","45{a.number:05}"']),
    "Bogotá": Layout(
        BOGOTA, 3116,
        "X,Y,OBJECTID,FORMULARIO,CODIGO_ACCIDENTE,FECHA_OCURRENCIA_ACC,ANO_OCURRENCIA_ACC,"
        "DIRECCION,GRAVEDAD,CLASE_ACC,LOCALIDAD,FECHA_HORA_ACC,LATITUD,LONGITUD,CIV,PK_CALZADA",
        ["{a.lon},{a.lat},{a.number},A000{a.number:06},44{a.number:05},"
         "{a.when:%Y/%m/%d} 00:00:00+00,{a.when:%Y},KR 7-CL 45 02,SOLO DANOS,CHOQUE,CHAPINERO,"
         "{a.when:%Y/%m/%d %H:%M:%S}+00,{a.lat},{a.lon},2001234,50{a.number}"], "utf-8-sig"),
    "Madrid, a row for each person": Layout(
        (-3.7, 40.42), 25830,
        "num_expediente;fecha;hora;localizacion;numero;tipo_persona;cod_lesividad;"
        "coordenada_x_utm;coordenada_y_utm",
        ["{a.when:%Y}S{a.number:06};{a.when:%d/%m/%Y;%H:%M:%S};CALL. ALCALÁ, 1;1;" + person
         + ";{a.x:comma3};{a.y:comma3}" for person in ("Conductor;14", "Peatón;7")]),
    "Czech police": Layout(
        (14.42, 50.08), 5514, "p1;p36;p2a;weekday(p2a);p2b;p13a;p13b;p13c;d;e",
        ['"00210{a.number:07}";4;"{a.when:%Y-%m-%d}";{a.weekday};"{a.when:%H%M}";0;0;1;'
         '"{a.x:comma2}";"{a.y:comma2}"']),
    "Japan": Layout(
        (139.7, 35.69), 6677,
        "資料区分,都道府県コード,本票番号,事故内容,死者数,負傷者数,発生日時　　年,発生日時　　月,発生日時　　日,"
        "発生日時　　時,発生日時　　分,日の出時刻　　時,日の出時刻　　分,地点　緯度（北緯）,地点　経度（東経）",
        ["1,30,{a.number:04},2,000,001,{a.when:%Y,%m,%d,%H,%M},06,10,"
         "{a.lat.d}{a.lat.whole_m:02}{a.lat.ms:05},{a.lon.d}{a.lon.whole_m:02}{a.lon.ms:05}"],
        "cp932"),
    "Korea": Layout(
        (126.98, 37.57), 5179,
        "발생년,발생년월일시,주야,요일,사망자수,부상자수,발생지시도,사고유형,발생위치X_UTMK,발생위치Y_UTMK,경도,위도",
        ["{a.when:%Y},{a.when:%Y%m%d%H},야간,월,1,0,서울,횡단중,{a.x:.0f},{a.y:.0f},{a.lon},{a.lat}"],
        "cp949"),
    "Taiwan": Layout(
        (121.53, 25.04), 3826, "發生時間,發生地點,死亡受傷人數,車種,經度,緯度",
        ["{a.roc_year}年{a.when:%m}月{a.when:%d}日 {a.when:%H}時{a.when:%M}分00秒,臺北市大安區信義路,"
         "死亡0;受傷1,普通重型-機車,{a.lon},{a.lat}"], "big5"),
    "Switzerland": Layout(
        (8.54, 47.38), 2056,
        "AccidentUID,AccidentSeverityCategory,AccidentLocation_CHLV95_E,AccidentLocation_CHLV95_N,"
        "AccidentYear,AccidentMonth,AccidentMonth_de,AccidentWeekDay,AccidentHour",
        ["A2D2{a.number:028X},as{a.grade},{a.x:.0f},{a.y:.0f},{a.when:%Y},{a.when.month},Januar,"
         "aw40{a.weekday},{a.when:%H}"], dated="%Y-%m"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_national_file_with_one_towns_roads(tmp_path, name):
    layout = LAYOUTS[name]
    town = Town(tmp_path, layout.place, layout.epsg)
    summary = town.run(town.write(layout.header, *layout.rows, encoding=layout.encoding,
                                  others=town.elsewhere(50 * COUNT)))
    period = town.period(layout.dated)
    assert [summary[key][:len(period[0])] for key in ("first_date", "last_date")] == period
    assert "time_field" in summary or name == "Czech police"
    assert name.startswith(summary.get("accidents_schema", "Taiwan"))  # That one needs none.
    assert summary["status_bad_coordinates"] == summary["status_no_coordinates"] == 0


def test_fars_as_its_zip_with_unknown_places(tmp_path):
    town = Town(tmp_path, DENVER)
    unknown = FARS_ROW.replace("{a.lat}", "77.7777000").replace("{a.lon}", "777.7777000")
    table = town.write(FARS, FARS_ROW).read_text() + unknown.format(a=town.elsewhere(1)[0]) + "\n"
    with zipfile.ZipFile(tmp_path / "FARS2019NationalCSV.zip", "w") as archive:
        archive.writestr("FARS/accident.csv", table)
        archive.writestr("FARS/person.csv", "STATE,ST_CASE,VEH_NO,PER_NO,AGE\n8,80001,1,1,34\n")
        archive.writestr("FARS/vehicle.csv", "STATE,ST_CASE,VEH_NO,MOD_YEAR\n8,80001,1,2004\n")
    summary = town.run(archive.filename)
    assert (summary["status_no_coordinates"], summary["status_bad_coordinates"]) == (1, 0)


@pytest.mark.parametrize("place, epsg, cells", [
    (LEEDS, 27700, "{a.x:.0f},{a.y:.0f}"), ((14.5, 46.05), 3794, "{a.y:.0f},{a.x:.0f}")])
def test_a_national_grid_that_nothing_names_is_suggested(tmp_path, place, epsg, cells):
    town = Town(tmp_path, place, epsg)
    path = town.write("x,y", cells)
    message = h.roadspot("check", "--roads", town.roads, "--accidents", path, status=1).stderr
    assert f"give --accidents-crs EPSG:{epsg}." in message
    town.run(path, "--accidents-crs", f"EPSG:{epsg}")
