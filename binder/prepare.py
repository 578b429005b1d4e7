"""Put the paper's networks and the compiled kernels into the image, so that no visitor waits for them."""

import io

import circuit_nb as cn


def fetch_networks():
    for name in ("wiki-vote", "ca-hepph"):
        try:
            print(cn.load(name))
        except cn.CircuitError as error:
            print(f"The image goes without {name}, which its notebooks will fetch when they run. {error}")


def compile_kernels():
    for table in ("source,target,weight\nAnn,Bo,1.5\nBo,Cy,2\n", "1 2\n2 3\n"):
        cn.load(io.StringIO(table), directed=False)

    net = cn.load("les-miserables")
    each = dict.fromkeys(net.nodes, 1.0)
    cn.CircuitModel(net).influence_matrix()
    cn.check_bound(net, 3)
    for model in ("ic", "lt"):
        for planning in ({}, {"values": each, "costs": each, "budget": 3}):
            cn.compare(net, 3, model=model, runs=100, **planning)
        seeds = cn.select(net, 3, model=model)
        cn.certify(net, seeds, model=model)
        cn.explain(net, seeds, runs=100)
        cn.plots.network(net, seeds, cascade=cn.sample_cascade(net, seeds, model=model))


if __name__ == "__main__":
    fetch_networks()
    compile_kernels()
