"""One day in the layouts of other planning tools. Each is read as it was meant, or refused by the column's name.

The inn takes 2 in 10 minutes, from 9:00 to 12:00. The mill takes 3 in 5 minutes, at any time. Ada carries 9 from
8:00 to 16:00.
"""

import pytest
from exports import shifts, table, understood, windows

import fairvrp_kit as fk

STOPS = "name,lat,lon,demand,service,window | Depot,@Depot,,, | Inn,@Inn,2,10,9:00-12:00 | Mill,@Mill,3,5,"
FLEET = "name,capacity,earliest,latest | Ada,9,8:00,16:00"
READ = {
    "orders with a type and numbered loads": (
        "Order ID,Order type,Date,Priority,Location name,Latitude,Longitude,Time window from,Time window to,Duration,"
        "Load #1 | 0,,,,Depot,@Depot,,,, | 1,D,04/05/2027,M,Inn,@Inn,09:00,12:00,10,2"
        " | 2,D,04/05/2027,M,Mill,@Mill,,,5,3",
        "Name,Serial number,Work time from,Work time to,Load capacity #1,Cost per hour | Ada,001,08:00,16:00,9,20",
    ),
    "a GIS layer with two numbered windows": (
        "Name,Y_lat,X_lon,ServiceTime,TimeWindowStart1,TimeWindowEnd1,TimeWindowStart2,TimeWindowEnd2,"
        "MaxViolationTime1,DeliveryQuantities,PickupQuantities | Depot,@Depot,,,,,,,,"
        " | Inn,@Inn,10,9:00 AM,10:00 AM,10:00 AM,12:00 PM,0,2, | Mill,@Mill,5,,,,,0,3,",
        "Name,StartDepotName,EndDepotName,EarliestStartTime,EndTime,Capacities,FixedCost,MaxOrderCount"
        " | Ada,Depot,Depot,8:00 AM,4:00 PM,9,0,30",
    ),
    "dotted keys with days before the hours": (
        "id,title,point.lat,point.lon,time_window,hard_window,service_duration_s,shipment_size.weight_kg"
        " | 0,Depot,@Depot,,,, | 1,Inn,@Inn,0.09:00:00 - 0.12:00:00,TRUE,600,2 | 2,Mill,@Mill,,TRUE,300,3",
        "ref,capacity.weight_kg,shifts.0.time_window,return_to_depot | Ada,9,08:00:00 - 16:00:00,TRUE",
    ),
    "an address book": (
        "Alias,Address,Lat,Lng,Depot,Service Time,Time Window Start,Time Window End,Pieces,Weight"
        " | Depot,1 Dock St,@Depot,1,,,,, | Inn,2 Hill St,@Inn,0,10,09:00,12:00,1,2 | Mill,3 Low St,@Mill,0,5,,,1,3",
        "Vehicle Alias,Max Weight,Start Time,End Time,License Plate | Ada,9,08:00,16:00,12-AB-34",
    ),
    "visits with a start and an end": (
        "Name,Lat,Lng,Start,End,Duration,Load,Phone | Depot,@Depot,,,,, | Inn,@Inn,9:00,12:00,10,2,555 0101"
        " | Mill,@Mill,,,5,3,555 0102",
        "Driver Name,Start Address,Shift Start,Shift End,Capacity,Phone Number | Ada,Depot,8:00,16:00,9,555 0100",
    ),
    "tasks with stamps in milliseconds": (
        "Recipient_Name,Latitude,Longitude,completeAfter,completeBefore,Pickup,Quantity,ServiceTime"
        " | Depot,@Depot,,,,, | Inn,@Inn,1767258000000,1767268800000,FALSE,2,10 | Mill,@Mill,,,FALSE,3,5",
        FLEET,
    ),
    "a solver's jobs, in seconds": (
        "description,lat,lon,service,delivery,time_windows | Depot,@Depot,,,"
        ' | Inn,@Inn,600,2,"[[32400, 43200]]" | Mill,@Mill,300,3,[]',
        'description,capacity,time_window | Ada,9,"[28800, 57600]"',
    ),
    "shipments with lengths of ISO 8601": (
        "label,latitude,longitude,duration,startTime,endTime,loadDemand | Depot,@Depot,,,,"
        " | Inn,@Inn,PT10M,2027-05-04T09:00:00Z,2027-05-04T12:00:00Z,2 | Mill,@Mill,300s,,,3",
        "label,loadLimit,startTime,endTime | Ada,9,2027-05-04T08:00:00Z,2027-05-04T16:00:00Z",
    ),
    "a spreadsheet solver": (
        "Location ID,Name,Latitude (y),Longitude (x),Time window start,Time window end,Service time,Delivery amount"
        " | 0,Depot,@Depot,,,0:00,0 | 1,Inn,@Inn,09:00,12:00,0:10,2 | 2,Mill,@Mill,,,0:05,3",
        "Vehicle type,Capacity,Fixed cost per trip,Work start time,Work end time,Return depot,Number of vehicles"
        " | Ada,9,50,08:00,16:00,Depot,1",
    ),
    "packages by their count": (
        "Recipient name,Latitude,Longitude,Earliest attempt time,Latest attempt time,Time at stop (min),Package count"
        " | Depot,@Depot,,,, | Inn,@Inn,9 am,12 pm,10,2 | Mill,@Mill,,,5,3",
        "Driver,Start time,End time,Max packages,Distance limit,Working time limit | Ada,8 am,4 pm,9,120km,9:00",
    ),
    "home care": (
        "Client,Lat,Long,Visit window,Visit length (mins),Units | Depot,@Depot,,, | Inn,@Inn,9am to 12pm,10,2"
        " | Mill,@Mill,Anytime,5,3",
        "Carer,Working hours,Capacity (units) | Ada,8am-4pm,9",
    ),
    "a German list": (
        "Kunde,Lat,Lon,Zeit von,Zeit bis,Service (min),Gewicht (kg) | Depot,@Depot,,,, | Inn,@Inn,9.00,12.00,10,2"
        " | Mill,@Mill,,,5,3",
        "Name,Capacity (kg),Beginn,Ende | Ada,9,8.00,16.00",
    ),
    "a warehouse's export": (
        "SHIP_TO_NAME,GEO_LAT,GEO_LONG,OPEN_TM,CLOSE_TM,UNLOAD_MINS,TOTAL_WEIGHT_LBS | Depot,@Depot,,,,"
        " | Inn,@Inn,900,1200,10,2 | Mill,@Mill,,,5,3",
        "TRUCK_ID,WEIGHT_CAP_LBS,START_TM,END_TM | Ada,9,800,1600",
    ),
    "a web shop's slots": (
        "Order #,Customer,Lat,Lon,Delivery date,Delivery slot,Qty,Stop duration,Order total | ,Depot,@Depot,,,,,"
        " | 1001,Inn,@Inn,4 May 2027,9:00 AM - 12:00 PM,2,10 min,31.50 | 1002,Mill,@Mill,4 May 2027,,3,5 min,12.00",
        "Courier,Availability,Max load | Ada,08:00 - 16:00,9",
    ),
    "field service": (
        "Job,Latitude,Longitude,Not before,Not after,Job duration (h),Load | Depot,@Depot,,,,"
        " | Inn,@Inn,09:00,12:00,0.166666666666667,2 | Mill,@Mill,,,0.0833333333333333,3",
        "Technician,Clock in,Clock out,Capacity,Active | Ada,08:00,16:00,9,Y | Bram,08:00,16:00,9,N",
    ),
}
REFUSED = {
    "Tuesday": (
        "Name,Lat,Lon,Load,Monday,Tuesday | Depot,@Depot,,, | Inn,@Inn,2,9:00-12:00,14:00-16:00 | Mill,@Mill,3,,",
        FLEET,
    ),
    "Must be visited": (
        "Name,Lat,Lon,Load,Must be visited? | Depot,@Depot,, | Inn,@Inn,2,Must be visited | Mill,@Mill,3,Don't visit",
        FLEET,
    ),
    "Excluded drivers": ("Name,Lat,Lon,Load,Excluded drivers | Depot,@Depot,, | Inn,@Inn,2,Ada", FLEET),
    "Speed factor": (STOPS, "Name,Capacity,Speed factor | Ada,9,0.8"),
}


@pytest.mark.parametrize("layout", READ)
def test_a_layout_is_read_as_it_was_meant(layout):
    stops, fleet = map(table, READ[layout])
    instance = understood(stops, fleet=fleet, speed="30km/h", balance="duration")
    assert instance.coordinates.tolist() == [[4.83, 45.76], [4.86, 45.74], [4.88, 45.79]]
    assert (instance.demands.tolist(), instance.pickups) == ([0, 2, 3], None)
    assert instance.in_minutes().services.tolist() == pytest.approx([0, 10, 5])
    assert windows(instance) == [[(540, 720)], [(None, None)]]
    assert (shifts(instance), instance.fleet[0].capacity) == ([(480, 960)], 9)
    assert instance.ends_of(instance.fleet[0]) == (0, 0)


@pytest.mark.parametrize("column", REFUSED)
def test_a_layout_that_asks_for_more_is_refused_by_name(column):
    stops, fleet = map(table, REFUSED[column])
    with pytest.raises(fk.InputError, match=column):
        understood(stops, fleet=fleet, speed="30km/h")
