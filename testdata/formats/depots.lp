\ Made up: open depots so that each town is served, within a limit on staff.
Minimize
 rent: 30 north + 24 south + 41 east + 18 west
Subject To
 town_a: north + south >= 1
 town_b: south + east + west >= 2
 staff: 5 north + 4 south + 7 east + 3 west <= 15
 lease: north - west = 0
Binary
 north south east west
End
