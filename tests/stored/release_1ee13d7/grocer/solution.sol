Route #1: 2 1 5 3 16
Route #2: 6 13 10 11 12 15 14
Route #3: 8 7
Route #4: 9 18 4 17
Cost 34.029
