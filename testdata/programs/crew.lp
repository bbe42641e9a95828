\ Made-up data. Pick two of four crews now. Once their rates are known, one of the two may be swapped.
Minimize
 cost: 4 pick_a + 5 pick_b + 3 pick_c + 6 pick_d + 10 use_a + 12 use_b + 15 use_c + 11 use_d
Subject To
 picked: pick_a + pick_b + pick_c + pick_d = 2
 used:   use_a + use_b + use_c + use_d = 2
 a: use_a - pick_a - new_a <= 0
 b: use_b - pick_b - new_b <= 0
 c: use_c - pick_c - new_c <= 0
 d: use_d - pick_d - new_d <= 0
 swaps: new_a + new_b + new_c + new_d <= 1
Binary
 pick_a pick_b pick_c pick_d use_a use_b use_c use_d new_a new_b new_c new_d
End
