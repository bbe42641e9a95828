use super::*;
use crate::lp::covers::violated;
use crate::lp::rows::scaled;

#[test]
fn a_cover_cuts_off_the_point_and_no_choice_that_meets_the_limit() {
    let mut cuts = 0;
    for seed in 0..20_000 {
        let mut rng = seeded(seed);
        let (items, unit) = (rng.random_range(1..=8), [1.0, 0.1, 1e-7, 1e9][seed as usize % 4]);
        let (least, most) = [(0, 3), (1, 30), (-9, 9)][seed as usize % 3];
        let weights = wholes(&mut rng, items, least, most);
        let rhs: f64 = weights.iter().filter(|_| rng.random_bool(0.5)).sum();
        let terms = weights.iter().map(|weight| weight * unit).enumerate();
        let limit = Row::new(terms, any_sense(&mut rng), rhs * unit);
        let point =
            Vec::from_iter(wholes(&mut rng, items, -2, 7).iter().map(|w| w.clamp(0.0, 5.0) / 5.0));
        for cut in violated(&scaled(&limit), &point) {
            assert!(!cut.holds(|item| point[item]), "seed {seed}: {cut:?}");
            let lost = subsets(items).find(|set| holds(&limit, set) && !holds(&cut, set));
            assert_eq!(lost, None, "seed {seed}: {cut:?} from {limit:?}");
            cuts += 1;
        }
    }
    assert!(cuts >= 3000, "only {cuts} cuts");
}

#[test]
fn an_item_as_heavy_as_two_of_the_cover_counts_twice() {
    let limit = Row::new([(0, 4.0), (1, 4.0), (2, 4.0), (3, 9.0)], Sense::AtMost, 10.0);
    let cuts: Vec<Row> = violated(&limit, &[1.0, 1.0, 0.5, 0.0]).collect();
    assert_eq!(cuts, [Row::new([(0, 1.0), (1, 1.0), (2, 1.0), (3, 2.0)], Sense::AtMost, 2.0)]);
}
