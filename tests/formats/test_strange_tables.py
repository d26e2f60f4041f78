"""One day in layouts and languages that no rule was written for, each beside its clean twin.

A table is read as its twin is, at once or after the answers given here. It is never read otherwise.
"""

import dataclasses
from typing import NamedTuple

import pytest
from exports import PLACES

import fairvrp_kit as fk

STOPS = "name,lat,lon,demand,service | Depot,@Depot,, | Inn,@Inn,2,10 | Mill,@Mill,3,5 | Quay,@Quay,4,20"
TIMED = (
    "name,lat,lon,demand,service,window | Depot,@Depot,,, | Inn,@Inn,2,10,9:00-12:00 | Mill,@Mill,3,5,"
    " | Quay,@Quay,4,20,13:00-16:30"
)
MIXED = "name,lat,lon,demand,pickup,service | Depot,@Depot,,, | Inn,@Inn,2,0,10 | Mill,@Mill,0,3,5 | Quay,@Quay,4,0,20"
TWO_STOPS = "name,lat,lon,demand,service | Depot,@Depot,, | Inn,@Inn,2,10 | Quay,@Quay,4,20"
FLEET = "name,capacity,earliest,latest | Ada,9,8:00,16:00 | Bram,7,9:00,17:00"
LUNCH = (
    "name,capacity,earliest,latest,break,break earliest,break latest"
    " | Ada,9,8:00,16:00,30,12:00,12:00 | Bram,7,9:00,17:00,45,12:30,12:30"
)


class Case(NamedTuple):
    stops: str = STOPS
    fleet: str = FLEET
    twin: str = STOPS
    twin_fleet: str = FLEET
    answers: dict | None = None


CASES = {
    "Finnish": Case(
        "Nimi;Leveysaste;Pituusaste;Määrä;Palveluaika | Varasto;@Depot;; | Inn;@Inn;2;10 | Mill;@Mill;3;5"
        " | Quay;@Quay;4;20",
        answers={"Leveysaste": "lat", "Pituusaste": "lon", "Määrä": "demand", "Palveluaika": "service"},
    ),
    "Polish, with pickups": Case(
        "Klient,Lat,Lon,Ilość,Czas obsługi,Rodzaj | Magazyn,@Depot,,, | Inn,@Inn,2,10,Dostawa"
        " | Mill,@Mill,3,5,Odbiór | Quay,@Quay,4,20,Dostawa",
        twin=MIXED,
        answers={"Ilość": "demand", "Czas obsługi": "service", "Rodzaj": "pickup if Odbiór"},
    ),
    "Swedish, with an order that is delivered": Case(
        "Kund,Lat,Lon,Demand,Service,Status | Depot,@Depot,,, | Inn,@Inn,2,10,Öppen | Mill,@Mill,3,5,Levererad"
        " | Quay,@Quay,4,20,Öppen",
        twin=TWO_STOPS,
        answers={"Status": "skip if Levererad"},
    ),
    "a Turkish fleet with a driver on leave": Case(
        fleet="Sürücü,Kapasite,Başlama,Bitiş,Durum | Ada,9,8:00,16:00,Aktif | Bram,7,9:00,17:00,Aktif"
        " | Cem,9,8:00,16:00,İzinli",
        answers={"fleet Kapasite": "capacity", "fleet Durum": "skip if İzinli"},
    ),
    "a Czech fleet with lunch": Case(
        fleet="name,capacity,Směna,Oběd | Ada,9,8:00-16:00,12:00-12:30 | Bram,7,9:00-17:00,12:30-13:15",
        twin_fleet=LUNCH,
        answers={"fleet Oběd": "break window"},
    ),
    "Japanese, with the depot last": Case(
        "名前,緯度,経度,数量,作業時間 | Inn,@Inn,2,10 | Mill,@Mill,3,5 | Quay,@Quay,4,20 | 倉庫,@Depot,0,0",
        answers={"緯度": "lat", "経度": "lon", "数量": "demand", "作業時間": "service"},
    ),
    "Danish windows, a phone and a price": Case(
        "Navn,Lat,Lng,Demand,Service,Fra,Til,Mobil,Pris | Depot,@Depot,,,,,, | Inn,@Inn,2,10,9:00,12:00,20304050,99.95"
        " | Mill,@Mill,3,5,,,21314151,149.00 | Quay,@Quay,4,20,13:00,16:30,22324252,12.50",
        twin=TIMED,
    ),
    "Hungarian opening hours and remarks": Case(
        "Név,Lat,Lon,Demand,Service,Nyitvatartás,Megjegyzés | Depot,@Depot,,,, | Inn,@Inn,2,10,9:00-12:00,Hátsó ajtó a"
        " kert felől | Mill,@Mill,3,5,,Kérem csengessen kétszer a kapunál | Quay,@Quay,4,20,13:00-16:30,",
        twin=TIMED,
    ),
    "two days in one export": Case(
        "Name,Lat,Lon,Qty,Service,Ship date | Depot,@Depot,,, | Inn,@Inn,2,10,04/05/2027 | Mill,@Mill,3,5,05/05/2027"
        " | Quay,@Quay,4,20,04/05/2027",
        twin=TWO_STOPS,
        answers={"Ship date": "only if 04/05/2027"},
    ),
    "a German ERP's compounds": Case(
        "Kundennummer;Kundenname;Breitengrad;Längengrad;Liefermenge;Entladezeit (Min);Lieferzeitfenster;Rechnungsbetrag"
        " | 0;Zentrallager;@Depot;;;; | 10231;Inn;@Inn;2;10;9:00 bis 12:00 Uhr;310 | 10488;Mill;@Mill;3;5;;95"
        " | 10502;Quay;@Quay;4;20;13:00 bis 16:30 Uhr;41",
        "Fahrername;Nutzlast;Arbeitsbeginn;Arbeitsende;Anwesend | Ada;9;08:00;16:00;ja | Bram;7;09:00;17:00;ja"
        " | Cem;9;08:00;16:00;nein",
        twin=TIMED,
    ),
    "a Dutch wholesaler": Case(
        "Klantnaam;Breedtegraad;Lengtegraad;Aantal rolcontainers;Lostijd;Venstertijd van;Venstertijd tot;Plaats"
        " | Magazijn;@Depot;;;;;Ede | Inn;@Inn;2;10;9.00;12.00;Ede | Mill;@Mill;3;5;;;Tiel"
        " | Quay;@Quay;4;20;13.00;16.30;Ede",
        "Chauffeur;Capaciteit;Begintijd;Eindtijd;Pauze | Ada;9;8:00;16:00;12:00-12:30 | Bram;7;9:00;17:00;12:30-13:15",
        twin=TIMED,
        twin_fleet=LUNCH,
    ),
    "French slots in words": Case(
        "Nom du client;Latitude;Longitude;Nb de colis;Temps sur place;Créneau de livraison;Commentaire"
        " | Entrepôt;@Depot;;;; | Inn;@Inn;2;10 min;de 9h à 12h;Sonner | Mill;@Mill;3;5 min;Toute la journée;"
        " | Quay;@Quay;4;20 min;13h-16h30;",
        "Livreur;Capacité;Heure de début;Heure de fin | Ada;9;8h00;16h00 | Bram;7;9h00;17h00",
        twin=TIMED,
    ),
    "Italian, with what is delivered": Case(
        "Ragione sociale;Latitudine;Longitudine;N. colli;Tempo di scarico;Stato consegna;CAP"
        " | Magazzino;@Depot;;;;20100 | Inn;@Inn;2;10;Da consegnare;20121 | Mill;@Mill;3;5;Consegnato;20121"
        " | Quay;@Quay;4;20;Da consegnare;20133",
        "Autista;Portata;Inizio turno;Fine turno | Ada;9;8:00;16:00 | Bram;7;9:00;17:00",
        twin=TWO_STOPS,
    ),
    "Brazilian, in capitals": Case(
        "CLIENTE,LATITUDE,LONGITUDE,QTDE,TEMPO_DESCARGA,TIPO_OPERACAO,VALOR_NF | CD,@Depot,,,,"
        " | Inn,@Inn,2,10,ENTREGA,120 | Mill,@Mill,3,5,COLETA,80 | Quay,@Quay,4,20,ENTREGA,45",
        "MOTORISTA,CAPACIDADE,HORA_INICIO,HORA_FIM,INICIO_ALMOCO,FIM_ALMOCO | Ada,9,08:00,16:00,12:00,12:30"
        " | Bram,7,09:00,17:00,12:30,13:15",
        twin=MIXED,
        twin_fleet=LUNCH,
    ),
    "Mexican, with a title and totals": Case(
        "Reporte de entregas | Fecha: 4 de mayo | Punto de entrega,Latitud,Longitud,Cajas,Minutos de servicio,"
        "Horario de recepción | CEDIS,@Depot,,, | Inn,@Inn,2,10,de 9:00 a 12:00 | Mill,@Mill,3,5,"
        " | Quay,@Quay,4,20,13:00 a 16:30 | Total de cajas,,,9,35,",
        twin=TIMED,
    ),
    "a GIS point layer": Case(
        "FID,WKT,SITE_NAME,DROP_QTY,DWELL_SEC | 0,POINT(4.83 45.76),Depot,, | 1,POINT(4.86 45.74),Inn,2,600"
        " | 2,POINT(4.88 45.79),Mill,3,300 | 3,POINT(4.79 45.72),Quay,4,1200"
    ),
    "longitude first, without a word of it in the main header": Case(
        "Place;GPS (long/lat);Units;Stop length | Depot;4.83 45.76;; | Inn;4.86 45.74;2;0:10 | Mill;4.88 45.79;3;0:05"
        " | Quay;4.79 45.72;4;0:20"
    ),
    "a data frame's dump": Case(
        ",customer.name,customer.geo.lat,customer.geo.lng,order.quantity,order.serviceMinutes,order.isCancelled"
        " | 0,Depot,@Depot,,,False | 1,Inn,@Inn,2.0,10.0,False | 2,Mill,@Mill,3.0,5.0,True"
        " | 3,Quay,@Quay,4.0,20.0,False",
        twin=TWO_STOPS,
    ),
    "a list with ticks": Case(
        "Today,Shop,Lat,Lon,Crates,Minutes,Include | ,Depot,@Depot,,, | ,Inn,@Inn,2,10,x | ,Mill,@Mill,3,5,"
        " | ,Quay,@Quay,4,20,x",
        "Driver,Max crates,From,To,Off today | Ada,9,8:00,16:00, | Bram,7,9:00,17:00, | Cem,9,8:00,16:00,x",
        twin=TWO_STOPS,
    ),
    "a dairy's full and empty crates": Case(
        "Account,Lat,Long,Crates out,Crates back,Time on site | Depot,@Depot,,, | Inn,@Inn,2,0,10 | Mill,@Mill,0,3,5"
        " | Quay,@Quay,4,0,20",
        twin=MIXED,
    ),
    "a header in two rows": Case(
        "Customer,Position,,Quantity,Service,Opening hours, | ,Lat,Lon,,,from,to | Depot,@Depot,,,,"
        " | Inn,@Inn,2,10,9:00,12:00 | Mill,@Mill,3,5,, | Quay,@Quay,4,20,13:00,16:30",
        twin=TIMED,
    ),
    "deadlines for the end of the job": Case(
        "Job,Lat,Lon,Load,Job length,Start after,Must finish by | Depot,@Depot,,,, | Inn,@Inn,2,10,9:00,12:10"
        " | Mill,@Mill,3,5,, | Quay,@Quay,4,20,13:00,16:50",
        twin=TIMED,
    ),
    "a printed list with page headers": Case(
        "Delivery Name,Delivery Lat,Delivery Long,Total Qty,Svc Mins | Depot,@Depot,, | Inn,@Inn,2,10 | Page 1 of 2"
        " | Delivery Name,Delivery Lat,Delivery Long,Total Qty,Svc Mins | Mill,@Mill,3,5 | Quay,@Quay,4,20"
        " | Printed by dispatch"
    ),
    "a shop's export with references": Case(
        "Order ID,Shipping Name,Shipping Zip,Latitude,Longitude,Lineitem quantity,Service,Financial Status,Subtotal"
        " | ,Depot,,@Depot,,,, | #1001,Inn,69002,@Inn,2,10,paid,31.50 | #1002,Mill,69100,@Mill,3,5,paid,12.00"
        " | #1003,Quay,69002,@Quay,4,20,paid,8.25",
    ),
    "a rota with one cell for each shift": Case(
        fleet="Staff,Reg,Mobile,Hours,Van capacity,Lunch at,Lunch (mins)"
        " | Ada,AB12 CDE,07700 900123,8am - 4pm,9,12:00,30"
        " | Bram,FG34 HIJ,07700 900456,9am - 5pm,7,12:30,45",
        twin_fleet=LUNCH,
    ),
    "a telematics list of vehicles": Case(
        fleet="vehicleName,payloadCapacity,shiftStartTime,shiftEndTime,vehicleStatus,odometerKm,vin"
        " | Ada,9,08:00:00,16:00:00,ACTIVE,120345,WF0XX1 | Bram,7,09:00:00,17:00:00,ACTIVE,98012,WF0XX2"
        " | Cem,9,08:00:00,16:00:00,MAINTENANCE,201337,WF0XX3"
    ),
    "tabs and quoted cells": Case(
        'Stop\tCoordinates\tDelivery (boxes)\tService (min)\tDriver notes | Depot\t"45.76, 4.83"\t\t\t'
        ' | Inn\t"45.74, 4.86"\t2\t10\tBack door | Mill\t"45.79, 4.88"\t3\t5\tBack door | Quay\t"45.72, 4.79"\t4\t20\t'
    ),
    "a German list of deliveries and returns": Case(
        "Filiale;Lat;Lon;Anlieferung Paletten;Leergut Paletten;Standzeit | Betriebshof;@Depot;;; | Inn;@Inn;2;0;10"
        " | Mill;@Mill;0;3;5 | Quay;@Quay;4;0;20",
        "LKW;Kapazität (Paletten);Schicht | Ada;9;8-16 Uhr | Bram;7;9-17 Uhr",
        twin=MIXED,
    ),
    "units in the cells": Case(
        "Recipient,Latitude,Longitude,Gross weight,Handling time | Warehouse,@Depot,, | Inn,@Inn,2 kg,10 mins"
        " | Mill,@Mill,3 kg,5 mins | Quay,@Quay,4 kg,20 mins",
        "Bike,Payload,Start,Finish | Ada,9000 g,8:00,16:00 | Bram,7000 g,9:00,17:00",
    ),
    "Spanish kinds of row with the depot among them": Case(
        "Nombre;Tipo de punto;Lat;Lon;Cantidad;Duración | Inn;Cliente;@Inn;2;10 | Norte;Almacén;@Depot;;"
        " | Mill;Cliente;@Mill;3;5 | Quay;Cliente;@Quay;4;20",
        "Conductor;Carga máxima;Jornada;Estado | Ada;9;08:00 a 16:00;Disponible | Bram;7;09:00 a 17:00;Disponible"
        " | Cem;9;08:00 a 16:00;De vacaciones",
    ),
}


def read(stops, fleet, folder, columns=None):
    for file, text in (("stops.csv", stops), ("fleet.csv", fleet)):
        delimiter = ";" if ";" in text else ","
        for name, position in PLACES.items():
            text = text.replace(f"@{name}", delimiter.join(map(str, position)))
        (folder / file).write_text(text.replace(" | ", "\n"), encoding="utf-8")
    return fk.read(folder / "stops.csv", fleet=folder / "fleet.csv", columns=columns)


def meaning(instance):
    arrays = instance.coordinates, instance.demands, instance.in_minutes().services.round(6), instance.pickups
    windows = [instance.windows_of(stop) for stop in range(instance.stops)]
    fleet = [dataclasses.replace(vehicle, aliases=None) for vehicle in instance.fleet]
    return instance.names[1:], [None if array is None else array.tolist() for array in arrays], windows, fleet


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_a_table_is_read_as_its_twin_or_asked_about_once(case, tmp_path):
    if case.answers:
        with pytest.raises(fk.QuestionError) as asked:
            read(case.stops, case.fleet, tmp_path)
        offered = [answer.columns for question in asked.value.questions for answer in question.answers]
        assert all({key: value} in offered for key, value in case.answers.items())
        assert len(asked.value.questions) == len(case.answers)
    found = meaning(read(case.stops, case.fleet, tmp_path, case.answers))
    assert found == meaning(read(case.twin, case.twin_fleet, tmp_path))


def test_at_most_a_third_need_a_question():
    assert 3 * sum(bool(case.answers) for case in CASES.values()) <= len(CASES)
