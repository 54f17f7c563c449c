use super::*;
use proptest::prelude::*;

fn link(from: usize, to: usize, friction: f64) -> Link {
    let resistance = Resistance { friction, ..Resistance::default() };
    Link { from, to, exponent: 2.0, forward: resistance, reverse: resistance, reduces_to: None }
}

fn solved(circuit: &Circuit, inlet: f64) -> Solver<'_> {
    let mut solver = Solver::new(circuit).unwrap();
    solver.solve(inlet).unwrap();
    solver
}

#[test]
fn two_equal_sides_of_a_ring_halve_the_flow() {
    // 0.5 = 0.04 (q/2)² + q²/4, so q² = 0.5/0.26.
    let circuit = Circuit {
        heights: vec![0.0; 2],
        links: vec![link(0, 1, 0.04), link(1, 0, 0.04)],
        emitters: vec![Emitter { node: 1, k: 2.0 }],
    };
    let solver = solved(&circuit, 0.5);
    let flow = (0.5f64 / 0.26).sqrt();
    assert!(
        (solver.flows[0] - flow / 2.0).abs() < 1e-7 && (solver.flows[1] + flow / 2.0).abs() < 1e-7
    );
}

#[test]
fn a_nozzle_above_the_waters_reach_neither_gives_nor_draws() {
    let emitters = vec![Emitter { node: 1, k: 1.0 }, Emitter { node: 2, k: 1.0 }];
    let circuit = Circuit {
        heights: vec![0.0, 0.0, 0.5],
        links: vec![link(0, 1, 1.0), link(1, 2, 1.0)],
        emitters,
    };
    let solver = solved(&circuit, 0.4);
    assert!(solver.discharge(1) == 0.0 && (solver.pressure(1) - 0.2).abs() < 1e-8);
}

#[test]
fn a_reducing_valve_holds_its_setting() {
    let links = vec![link(0, 1, 0.1), Link { reduces_to: Some(0.3), ..link(1, 2, 0.5) }];
    let circuit =
        Circuit { heights: vec![0.0; 3], links, emitters: vec![Emitter { node: 2, k: 1.0 }] };
    assert!((solved(&circuit, 1.0).pressure(2) - 0.2).abs() < 1e-6);
}

#[test]
fn a_circuit_that_cannot_be_solved_says_so() {
    let circuit = Circuit {
        heights: vec![0.0; 2],
        links: vec![link(0, 1, f64::NAN)],
        emitters: vec![Emitter { node: 1, k: 1.0 }],
    };
    assert!(Solver::new(&circuit).unwrap().solve(0.5).is_none());
}

/// Each node hangs on an earlier one, and has a height and a nozzle.
fn tree() -> impl Strategy<Value = Circuit> {
    prop::collection::vec((any::<prop::sample::Index>(), 0.0..0.01, 0.0..0.3, 0.3..3.0), 1..40)
        .prop_map(|nodes| Circuit {
            heights: [0.0].into_iter().chain(nodes.iter().map(|node| node.2)).collect(),
            links: nodes
                .iter()
                .enumerate()
                .map(|(i, node)| link(node.0.index(i + 1), i + 1, node.1))
                .collect(),
            emitters: nodes
                .iter()
                .enumerate()
                .map(|(i, node)| Emitter { node: i + 1, k: node.3 })
                .collect(),
        })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(386), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn mass_is_conserved_with_any_loops(mut circuit in tree(), chords in any::<Vec<(prop::sample::Index, prop::sample::Index)>>()) {
        let count = circuit.heights.len();
        let ends = chords.iter().take(15).map(|(a, b)| (a.index(count), b.index(count)));
        circuit.links.extend(ends.filter(|(a, b)| a != b).map(|(a, b)| link(a, b, 0.003)));
        let solver = solved(&circuit, 0.5);
        for (number, emitter) in circuit.emitters.iter().enumerate() {
            let sign = |link: &Link| f64::from(link.to == emitter.node) - f64::from(link.from == emitter.node);
            let inflow: f64 = circuit.links.iter().zip(&solver.flows).map(|(link, flow)| sign(link) * flow).sum();
            prop_assert!((inflow - solver.discharge(number)).abs() < 1e-4);
            prop_assert!((solver.discharge(number) - emitter.k * solver.pressure(emitter.node).max(0.0).sqrt()).abs() < 1e-3);
        }
    }

    /// Beside the pipe pressures may rise, since less water is drawn; so the claim is about those
    /// behind it.
    #[test]
    fn more_resistance_in_a_tree_never_raises_a_pressure_behind_it(circuit in tree(), which in any::<prop::sample::Index>(), factor in 1.0..20.0) {
        let (mut worse, changed) = (circuit.clone(), which.index(circuit.links.len()));
        worse.links[changed].forward.friction *= factor;
        let (before, after) = (solved(&circuit, 0.5), solved(&worse, 0.5));
        let mut behind = vec![circuit.links[changed].to];
        for link in &circuit.links {
            if behind.contains(&link.from) {
                behind.push(link.to);
            }
        }
        prop_assert!(behind.iter().all(|&node| after.pressure(node) <= before.pressure(node) + 1e-7));
        prop_assert!(after.total_flow() <= before.total_flow() + 1e-4);
    }
}
