Route #1: 8 14 1
Route #2: 18 3 17 4
Route #3: 10 16 5 13 9
Route #4: 15 11 7 12 6 2
Cost 51.193
