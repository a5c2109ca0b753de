import pytest

from rnafold_budget.batch import machine

GB = 1 << 30


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/job/step\n",
            "sys/fs/cgroup/job/step/cpu.max": "max 100000",
            "sys/fs/cgroup/job/step/memory.max": "max",
            "sys/fs/cgroup/job/cpu.max": "250000 100000",
            "sys/fs/cgroup/job/memory.max": "5000000",
        },
        {
            "proc/self/cgroup": "4:cpu,cpuacct:/job\n3:memory:/hidden/by/container\n",
            "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1",
            "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000",
            "sys/fs/cgroup/cpu/job/cpu.cfs_quota_us": "300000",
            "sys/fs/cgroup/cpu/job/cpu.cfs_period_us": "100000",
            "sys/fs/cgroup/memory/memory.limit_in_bytes": "5000000",
        },
    ],
)
def test_control_groups_and_affinity_are_respected(tmp_path, monkeypatch, files):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(8), raising=False)
    assert machine.usable_cores(tmp_path) == 8
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert (machine.usable_cores(tmp_path), machine.usable_memory(tmp_path)) == (3, 5_000_000)


@pytest.mark.parametrize(
    ("jobs", "effort", "cap", "workers", "noted"),
    [
        (None, "normal", GB // 2, 8, False),
        (None, "quick", 2 * GB, 8, False),
        (None, "normal", 2 * GB, 3, True),
        (2, "normal", 2 * GB, 2, False),
        (6, "exhaustive", 16 * GB, 1, True),
    ],
)
def test_memory_limits_the_workers(monkeypatch, jobs, effort, cap, workers, noted):
    monkeypatch.setattr(machine, "usable_cores", lambda: 8)
    monkeypatch.setattr(machine, "usable_memory", lambda: 8 * GB)
    count, note = machine.worker_count(jobs, effort, cap)
    assert (count, bool(note)) == (workers, noted)
