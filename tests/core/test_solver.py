import re

import networkx as nx
import numba
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.model import circuit_system
from circuit_nb.runtime.jit import new_signal
from circuit_nb.solver import lanes, solve, solve_columns
from circuit_nb.solver.pushes import deposit, drain, new_pushers, restart, return_probability
from circuit_nb.solver.returns import retraced_returns
from circuit_nb.solver.rough import first_guess, improve_adjoint
from circuit_nb.solver.sweeps import sweep_block_until
from tests.core import obvious, shapes
from tests.core.obvious import gamma, random_graph

N = 24


@pytest.fixture(params=[True, False], ids=["directed", "undirected"])
def net(request):
    return cn.load(random_graph(3, N, directed=request.param))


def pusher(arcs, quantum, prime=2):
    [made] = new_pushers(arcs)
    for node in range(len(made.residual)):
        restart(made, node, quantum, prime)
    return made


def test_sweeps_are_the_papers_gauss_seidel(net):
    matrix, rhs, x = gamma(net, 0.25), np.eye(N)[2], np.zeros(N)
    for _ in range(3):
        for j in range(N):
            x[j] += (rhs[j] - matrix[j] @ x) / matrix[j, j]
    assert solve(circuit_system(net, 0.25), rhs, sweeps=3) == pytest.approx(x, abs=1e-15)


@pytest.mark.parametrize("adjoint", [False, True])
def test_solves_with_removed_nodes(net, adjoint):
    rhs, kept = np.random.default_rng(0).normal(size=N), np.arange(2, N)
    matrix = gamma(net, 0.1)[np.ix_(kept, kept)]
    x = solve(circuit_system(net, 0.1).without(np.array([0, 1])), rhs, adjoint=adjoint)
    assert x == pytest.approx([0, 0, *np.linalg.solve(matrix.T if adjoint else matrix, rhs[kept])], abs=1e-9)


def test_blocks_give_the_columns_of_the_inverse(net):
    wanted, found = np.arange(N)[::-1][:19], np.zeros((N, 19))
    solve_columns(circuit_system(net, 0.3), wanted, lambda at, block: found.T.__setitem__(at, block.T))
    assert found == pytest.approx(np.linalg.inv(gamma(net, 0.3))[:, wanted], abs=1e-10)


def test_the_block_loop_is_made_of_vector_instructions(net):
    system, fresh = circuit_system(net, 0.25), numba.njit(sweep_block_until.py_func)
    fresh(
        system.incoming, system.damping, *[lanes.zero_block(N)] * 2, 0.0, 1, lanes.zero_block(2), new_signal()
    )
    code = fresh.inspect_asm(fresh.signatures[0])
    assert re.search(r"mulpd|fmul\s+v\d+\.2d|fmul\.2d", code)
    assert not re.search(r"addsd|fadd\s+d\d", code)


def test_rough_adjoint_converges_from_a_bad_guess(net):
    y = np.random.default_rng(0).random(N) * 100
    system = circuit_system(net, 0.05)
    improve_adjoint(system, np.ones(N), y, 1e-9, 1.0, new_signal(), undirected=not net.directed)
    assert y == pytest.approx(np.linalg.solve(gamma(net, 0.05).T, np.ones(N)), rel=1e-8)


@pytest.mark.parametrize("direction", shapes.DIRECTIONS)
@pytest.mark.parametrize("shape", shapes.SHAPES)
def test_rough_adjoint_bounds_the_error_of_every_gain(shape, direction):
    rng, tol, floor = np.random.default_rng(0), 0.05, 0.01
    for order, share_of_value in zip(shapes.ORDERS, [1, 0.05, 0.5], strict=True):
        net = shapes.network(shape, 150, direction, order, rng)
        n, system = net.n_nodes, circuit_system(net, 0.1)
        w, y, inverse = 1.0 * (rng.random(n) < share_of_value), np.empty(n), np.linalg.inv(gamma(net, 0.1))
        first_guess(system, net._inflow, w, y)
        improve_adjoint(system, w, y, tol, floor, new_signal(), undirected=not net.directed)
        gains = w @ inverse / inverse.diagonal()
        assert (np.abs(y / inverse.diagonal() - gains) <= tol * (gains + floor)).all()


def test_pushes_keep_their_invariant(net):
    system = circuit_system(net, 0.25)
    forward = pusher(system.outgoing, 0.01)
    count = drain(forward, system.damping, deposit(forward, 0, 1.0, 0), new_signal())
    inverse = np.linalg.inv(gamma(net, 0.25))
    assert forward.estimate + inverse @ forward.residual == pytest.approx(inverse[:, 0], abs=1e-8)
    assert (forward.residual < forward.threshold).all() and (forward.residual > -forward.quantum).all()
    assert sorted(forward.touched[:count]) == np.flatnonzero(forward.estimate).tolist()


def test_roundings_cancel_over_many_nodes():
    star = obvious.with_probabilities([(0, leaf, 0.003) for leaf in range(1, 2001)])
    system = circuit_system(star, 0.25)
    forward = pusher(system.outgoing, 0.01)
    drain(forward, system.damping, deposit(forward, 0, 1.25, 0), new_signal())
    assert forward.estimate[1:].sum() == pytest.approx(2000 * 0.003 * 0.8, rel=0.01)


def test_return_probability_has_an_error_of_second_order(net):
    system = circuit_system(net, 0.25)
    both = pusher(system.outgoing, 1e-5), pusher(system.incoming, 1e-5, prime=3)
    returned = [return_probability(*both, system.damping, node, new_signal()) for node in range(N)]
    assert 0.8 / (1 - np.array(returned)) == pytest.approx(
        np.linalg.inv(gamma(net, 0.25)).diagonal(), abs=1e-8
    )
    assert not any(each.residual.any() or each.estimate.any() for each in both)


def bound_and_true_returns(net):
    system = circuit_system(net, np.random.default_rng(0).uniform(0.01, 0.3, net.n_nodes))
    inverse = np.linalg.inv(np.diag(1 / system.damping) - system.outgoing.matrix().toarray())
    return retraced_returns(system, 1e-12, new_signal()), 1 - system.damping / inverse.diagonal()


@pytest.mark.parametrize("direction", shapes.DIRECTIONS)
@pytest.mark.parametrize("order", shapes.ORDERS)
def test_retraced_returns_are_exact_on_a_tree(direction, order):
    net = shapes.network("random_tree", 60, direction, order, np.random.default_rng(0), "weighted")
    bound, true = bound_and_true_returns(net)
    assert bound == pytest.approx(true, abs=1e-9)


@pytest.mark.parametrize("directed", [True, False])
def test_retraced_returns_are_a_lower_bound(directed):
    bound, true = bound_and_true_returns(cn.load(nx.gnp_random_graph(N, 0.3, seed=0, directed=directed)))
    assert bound.any() and (bound <= true).all()


def test_it_says_when_it_has_not_converged():
    model = cn.CircuitModel(cn.load("karate-club"), lam=1e-9)
    for question in (model.upper_bound, lambda: model.influence(0), lambda: model.importance(nodes=[0])):
        with pytest.raises(cn.CircuitError, match=r"not converged.*larger λ"):
            question()
