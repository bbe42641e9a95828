\ Made-up data. Open depots now, and serve three towns from them once haulage costs are known.
Minimize
 cost: 40 open_north + 55 open_south + 30 open_port
     + 10 north_ash + 18 north_birch + 42 north_cedar
     + 44 south_ash + 20 south_birch + 12 south_cedar
     + 30 port_ash  + 36 port_birch  + 24 port_cedar
Subject To
 ash:   north_ash   + south_ash   + port_ash   = 1
 birch: north_birch + south_birch + port_birch = 1
 cedar: north_cedar + south_cedar + port_cedar = 1
 north: north_ash + north_birch + north_cedar - 3 open_north <= 0
 south: south_ash + south_birch + south_cedar - 3 open_south <= 0
 port:  port_ash  + port_birch  + port_cedar  - 3 open_port  <= 0
Binary
 open_north open_south open_port
 north_ash north_birch north_cedar
 south_ash south_birch south_cedar
 port_ash port_birch port_cedar
End
