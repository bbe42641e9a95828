* The model of depots.lp, in fixed MPS.
NAME          DEPOTS
ROWS
 N  rent
 G  town_a
 G  town_b
 L  staff
 E  lease
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    north     rent                30   town_a               1
    north     staff                5   lease                1
    south     rent                24   town_a               1
    south     town_b               1   staff                4
    east      rent                41   town_b               1
    east      staff                7
    west      rent                18   town_b               1
    west      staff                3   lease               -1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       town_a               1   town_b               2
    RHS       staff               15
ENDATA
