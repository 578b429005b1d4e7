import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.model import circuit_model
from tests.core import obvious

N = 24


def close(expected):
    return pytest.approx(np.asarray(expected), abs=1e-8, rel=0)


def test_the_path_of_three():
    model = cn.CircuitModel(cn.load(nx.path_graph(3)), lam=0.25)
    assert model.influence_matrix().to_numpy() == close(
        [[1, 10 / 17, 8 / 17], [0.8, 1, 0.8], [8 / 17, 10 / 17, 1]]
    )
    assert model.upper_bound().to_numpy() == close([35 / 9, 65 / 9, 35 / 9])
    assert [model.spread([1, 0]), model.spread([0, 1])] == pytest.approx([2.8, 2.8941], abs=1e-4)


def test_the_symmetric_spread_is_not_submodular_on_a_triangle():
    model = cn.CircuitModel(cn.load(nx.complete_graph(3)))
    assert [model.spread(range(k), combine="symmetric") for k in range(4)] == close([0, 7 / 3, 2.64, 3])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("weighted", [True, False])
@pytest.mark.parametrize("per_node", [True, False])
def test_every_quantity_matches_a_dense_inverse(seed, directed, weighted, per_node):
    net = cn.load(obvious.random_graph(seed, N, directed=directed, weighted=weighted))
    lam = np.random.default_rng(seed).uniform(0.02, 2, N) if per_node else [0.01, 0.25, 50.0][seed]
    model = cn.CircuitModel(net, lam=dict(enumerate(lam)) if per_node else lam)
    matrix = np.array([obvious.influence(net, lam, node) for node in range(N)])
    bound = (1 + lam) * np.linalg.inv(obvious.gamma(net, lam)).sum(axis=0)
    seeds = [5, 0, N - 1, 7]
    alone = [obvious.influence(net, lam, each, set(seeds) - {each}) for each in seeds]

    assert model.influence_matrix().to_numpy() == close(matrix)
    assert model.influence_matrix(nodes=[4, 2]).loc[2].to_numpy() == close(matrix[2])
    assert model.influence(3).to_numpy() == close(matrix[3])
    assert model.influence(3, given=seeds).to_numpy() == close(obvious.influence(net, lam, 3, seeds))
    assert model.importance().to_numpy() == close(matrix.sum(axis=1))
    assert model.upper_bound().to_numpy() == close(bound)
    assert (matrix.sum(axis=1) <= bound + 1e-9).all()
    assert model.spread(seeds) == close(obvious.model_spread(net, lam, seeds))
    assert model.joint_influence(seeds, combine="symmetric").to_numpy() == close(
        1 - np.prod(1 - np.array(alone), 0)
    )
    assert close(alone) == model._shares(seeds).to_numpy().T


@pytest.mark.filterwarnings("ignore:The probabilities into")
@pytest.mark.parametrize("probabilities", [None, "trivalency", 0.05, 0.6])
@pytest.mark.parametrize("given", [[], [3, 8]])
def test_currents_balance_at_every_free_node(probabilities, given):
    net = cn.load(obvious.random_graph(4, N, directed=False), probabilities=probabilities)
    model = cn.CircuitModel(net, lam=dict(enumerate(np.linspace(0.1, 1, N))))
    circuit = model.circuit(0, given=given)
    nodes, ties, volts = circuit.nodes, circuit.ties, circuit.potentials.to_numpy()
    current = ties["conductance"] * (volts[ties["source"]] - volts[ties["target"]])
    ground = nodes["ground_conductance"] * (volts - nodes["electrode"])
    leaving = np.bincount(ties["source"], current, N) - np.bincount(ties["target"], current, N) + ground

    assert leaving.drop(given).to_numpy() == close(np.zeros(N - len(given)))
    assert volts == close(model.influence(0, given=given))
    assert (circuit.currents.to_numpy(), nodes["ground_current"].to_numpy()) == (
        close(current),
        close(ground),
    )
    assert nodes.index[nodes["fixed"]].tolist() == [0, *given]


@pytest.mark.parametrize("combine", ["sequential", "symmetric"])
def test_many_seeds_are_solved_one_by_one_to_the_same_result(combine, monkeypatch):
    model, seeds = cn.CircuitModel(cn.load(obvious.random_graph(1, N)), lam=0.01), range(N)[::-2]
    together = model.joint_influence(seeds, combine=combine)
    monkeypatch.setattr(circuit_model, "_MOST_SEEDS_AT_ONCE", 1)
    assert model.joint_influence(seeds, combine=combine).to_numpy() == close(together)
    assert (together[list(seeds)] == 1).all()


def test_overfull_nodes_are_scaled_for_the_circuit_alone():
    net = obvious.with_probabilities([(0, 2, 0.9), (1, 2, 0.6)])
    with pytest.warns(cn.CircuitWarning, match="opim") as caught:
        model = cn.CircuitModel(net)
        assert model.influence(0)[2] == close(0.6 / 1.25)
        model.upper_bound()
    assert len(caught) == 1
    assert cn.simulate(net, [0]).activation[2] == pytest.approx(0.9, abs=0.01)


def test_a_matrix_too_large_for_memory_is_refused():
    model = cn.CircuitModel(cn.load(nx.empty_graph(600_000)))
    with pytest.raises(cn.CircuitError, match=r"nodes=\["):
        model.influence_matrix()
    assert model.influence_matrix(nodes=[5]).shape == (1, 600_000)
