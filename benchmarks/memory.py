"""The memory of `tdtsp serve` when idle after some use, and of its web server during a large upload."""

import argparse
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.load import Install, add_lists, running, wait

MEGABYTE = 10**6
KINDS = ("web_server", "runner", "celery", "valkey", "launcher.warm")


def megabytes(measure: str = "rss") -> Counter[str]:
    """By kind of process. RSS counts shared pages in each process that has them; PSS, on Linux, divides them."""
    found: Counter[str] = Counter()
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            command = " ".join(process.cmdline())
            memory = process.memory_info() if measure == "rss" else process.memory_full_info()
            kind = next((kind for kind in KINDS if kind in command), "launcher")
            found[kind] += getattr(memory, measure, memory.rss) // MEGABYTE
    return found


def show(when: str) -> None:
    rss = megabytes()
    parts = ", ".join(f"{kind} {size}" for kind, size in rss.most_common())
    print(f"| {when} | {rss.total():,} | {megabytes('pss').total():,} | {parts} |", flush=True)


def run_seconds(install: Install, day: int) -> float:
    began = time.perf_counter()
    run = install.post(f"/lists/{day}/runs", json={"iterations": 100})
    wait(lambda: install.request("GET", f"/api/runs/{run}").json()["state"] == "done")
    return time.perf_counter() - began


def idle(install: Install, seconds: float) -> None:
    days = add_lists(install, 4)
    for day in days:
        for method in ("search", "htsp", "fixed-matrix"):
            install.post(f"/lists/{day}/runs", json={"method": method})
    install.wait_until_idle()
    for path in ["/", *(f"/runs/{run}/" for run in range(1, 9)), *(f"/lists/{day}/" for day in days)]:
        install.request("GET", path).raise_for_status()
    in_use = run_seconds(install, days[0])
    print("| When | RSS, MB | PSS, MB | RSS by kind of process |\n|---|---|---|---|")
    show("After use")
    time.sleep(seconds)
    show(f"After {seconds:g} idle seconds")
    print(f"\nA short run took {in_use:.1f} s in use, and {run_seconds(install, days[0]):.1f} s after the pause.\n")


def write_table(path: Path, size: int) -> None:
    """A long table with 96 departures for each pair, of about `size` bytes."""
    day = [f",{minute // 60:02}:{minute % 60:02},{10 + minute % 7 / 4:.2f}\n" for minute in range(0, 1440, 15)]
    sites = [f"site-{number:04}" for number in range(round((size / 32 / len(day)) ** 0.5) + 1)]
    with path.open("w") as file:
        file.write("from,to,departure,minutes\n")
        for origin in sites:
            file.writelines(f"{origin},{target}{end}" for target in sites if target != origin for end in day)


def upload(install: Install, size: int) -> None:
    write_table(path := install.folder / "table.csv", size)
    city = install.post("/cities", json={"name": "Large"})
    before = peak = megabytes()
    began = time.perf_counter()
    with ThreadPoolExecutor(1) as sender, path.open("rb") as file:
        fields = {"name": "Large", "wait": "false"}
        sent = sender.submit(install.post, f"/cities/{city}/profiles", data=fields, files={"file": file})
        answered = 0.0
        while not answered or install.count("routing_job WHERE finished IS NULL"):
            peak = peak | megabytes()
            time.sleep(0.05)
            if sent.done() and not answered:
                answered = time.perf_counter() - began
    read = install.request("GET", f"/api/uploads/{sent.result()}").json()
    print("| Table, MB | Web server's RSS before, MB | At most | Runners' at most | Answered, s | Ended, s | Outcome |")
    print("|---|---|---|---|---|---|---|")
    figures = [path.stat().st_size // MEGABYTE, before["web_server"], peak["web_server"], peak["runner"]]
    outcome = "imported" if read["profile"] else read["job"]["error"] or read["findings"][0]["message"]
    print("|", " | ".join(map(str, [*figures, f"{answered:.1f}", f"{time.perf_counter() - began:.1f}", outcome])), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["idle", "upload"])
    parser.add_argument("--seconds", type=float, default=120, help="how long to stay idle; processes go after half")
    parser.add_argument("--no-demo", action="store_true", help="leave the demo's cities and training out of the use")
    parser.add_argument("--many-slots", action="store_true", help="4 + 8, the default from eight cores up")
    parser.add_argument("--megabytes", type=int, default=500, help="the size of the uploaded table")
    args = parser.parse_args()
    variables = {"TDTSP_IDLE_SECONDS": str(args.seconds / 2)}
    if args.many_slots:
        variables |= {"TDTSP_RUN_SLOTS": "4", "TDTSP_BACKGROUND_SLOTS": "8"}
    flags = ["--no-demo"] if args.no_demo or args.what == "upload" else []
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder), "serve", "--port=0", *flags, **variables) as url,
    ):
        install = Install(url.rstrip("/"), Path(folder))
        if args.what == "idle":
            idle(install, args.seconds)
        else:
            upload(install, args.megabytes * MEGABYTE)


if __name__ == "__main__":
    main()
