"""Batches on a cluster of two worker processes, on 127.0.0.1."""

import os
import pickle
import signal

import distributed
import pytest

import keyloom


@pytest.fixture(scope="module")
def cluster():
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address=None,
            worker_dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as local,
        distributed.Client(local) as client,
    ):
        yield client


def outputs(results):
    return [result["y"].to_bytes() for result in results]


def sessions(cluster):
    """The identity of each session, by its worker."""

    def find(dask_worker):
        plugins = [p for name, p in dask_worker.plugins.items() if name.startswith("keyloom")]
        return [id(p.session) if p.session else None for p in plugins if hasattr(p, "session")]

    return cluster.run(find)


def test_a_batch_gives_the_bytes_of_one_session(cluster, layer):
    results = keyloom.dask.map(cluster, layer.exe, layer.client.eval_keys, layer.inputs)
    assert outputs(results) == layer.expected
    assert list(sessions(cluster).values()) == [[], []]
    assert not [name for name in cluster.cluster.scheduler.worker_plugins if "keyloom" in name]


def test_keys_go_once_and_the_secret_never(cluster, layer, monkeypatch):
    sent = []

    def spy(method):
        real = getattr(cluster, method)

        def record(*arguments, **options):
            sent.append(pickle.dumps(arguments))
            return real(*arguments, **options)

        monkeypatch.setattr(cluster, method, record)

    spy("submit")
    spy("register_plugin")
    monkeypatch.setattr(keyloom.dask, "PARCEL_BYTES", 1 << 20)
    with keyloom.dask.Sessions(cluster, layer.exe, layer.client.eval_keys) as pool:
        assert outputs(pool.map(layer.inputs, chunk=1)) == layer.expected
        first = sessions(cluster)
        assert outputs(pool.imap(iter(layer.inputs))) == layer.expected
        assert sessions(cluster) == first and all(ids[0] for ids in first.values())
    keys, everything = layer.client.eval_keys.to_bytes(), b"".join(sent)
    assert len(keys) > 1 << 20
    assert [everything.count(sample) for sample in (keys[200:264], keys[-64:])] == [1, 1]
    assert everything.count(layer.program.params.to_bytes()) == 1
    assert layer.client.secret_key.to_bytes()[200:264] not in everything
    with pytest.raises(keyloom.Error, match="never needs the secret key"):
        keyloom.dask.map(cluster, layer.exe, layer.client, layer.inputs)


def test_another_library_s_ciphertexts_come_back_in_its_form(cluster, repository):
    files = repository / "host/tests/fixtures/openfhe/three-digits"
    program = keyloom.Program(keyloom.Params(files / "context", insecure=True, openfhe="1.5"))
    program.output("y", (program.input("x") ** 2).rotate(1))
    exe, keys = program.compile(hw="small-wide"), [files / "relin", files / "rotation"]
    batch = [files / "x"] * 2
    with keyloom.Session(exe, keys) as session:
        assert outputs(keyloom.dask.map(cluster, exe, keys, batch)) == outputs(session.map(batch))


def test_errors_come_back_in_their_turn(cluster, layer):
    keys, results = layer.client.eval_keys, []
    with (
        keyloom.dask.Sessions(cluster, layer.exe, keys) as pool,
        pytest.raises(keyloom.Error, match="item 3 of the batch"),
    ):
        results.extend(pool.imap([*layer.inputs[:3], b"?"], chunk=2))
    assert outputs(results) == layer.expected[:3]
    with pytest.raises(keyloom.Error, match="are for a card") as refused:
        keyloom.dask.map(cluster, layer.exe, keys, layer.inputs, card=0)
    assert refused.value.help == 'use `on="board"`'


def test_the_keys_leave_the_cluster_with_a_client_that_closes_first(cluster, layer):
    def plugins(dask_worker):
        return [name for name in dask_worker.plugins if name.startswith("keyloom")]

    with distributed.Client(cluster.scheduler.address, set_as_default=False) as visitor:
        pool = keyloom.dask.Sessions(visitor, layer.exe, layer.client.eval_keys)
        assert outputs(pool.map(layer.inputs[:1])) == layer.expected[:1]
        assert all(cluster.run(plugins).values())
    with pytest.raises(keyloom.Error, match="closed"):
        pool.map(layer.inputs)
    pool.close()
    assert any(not any(cluster.run(plugins).values()) for _ in range(10_000))
    assert not plugins(cluster.cluster.scheduler)


@pytest.mark.parametrize("victims", [1, 2])
def test_nothing_is_lost_when_workers_are_killed_in_mid_batch(cluster, layer, victims):
    cluster.wait_for_workers(2)
    scheduler, killed = cluster.cluster.scheduler, []

    def holds_tasks(address):
        return bool(scheduler.workers[address].processing or scheduler.workers[address].has_what)

    def batch():
        for index, x in enumerate(layer.inputs * 3):
            if index == 18:
                processes = cluster.run(os.getpid)
                for address in sorted(processes, key=holds_tasks)[-victims:]:
                    killed.append(holds_tasks(address))
                    os.kill(processes[address], signal.SIGKILL)
            yield x

    results = keyloom.dask.map(cluster, layer.exe, layer.client.eval_keys, batch(), chunk=2)
    assert len(killed) == victims and any(killed)
    assert outputs(results) == layer.expected * 3


def test_tensors_travel_whole(cluster):
    program = keyloom.Program("toy-wide")
    program.output("y", program.input("T", shape=(300, 3), range=(0, 3)) + 1)
    client = keyloom.Client(program, seed=1)
    batch = [client.encrypt([[0, 1, last]] * 300) for last in range(3)]
    results = keyloom.dask.map(cluster, program.compile(hw="small-wide"), client.eval_keys, batch)
    for last, result in enumerate(results):
        assert client.decrypt(result["y"]).round(3).tolist() == [[1, 2, last + 1]] * 300
