Route #1: 5 4 3 9
Route #2: 6 7 8 1
Route #3: 2
Cost 47.355
