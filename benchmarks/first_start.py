"""How long a first `tdtsp serve` takes to show a solved demo day, with nothing compiled yet."""

import tempfile
import time
from pathlib import Path

from benchmarks.load import Install, running, wait


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        cold = {"NUMBA_CACHE_DIR": f"{folder}/kernels", "TDTSP_WARM_UP": "1"}
        with running(Path(folder), "serve", "--port=0", **cold) as url:
            install = Install(url.rstrip("/"), Path(folder))
            install.request("GET", "/").raise_for_status()
            steps = {"The first page": time.perf_counter() - began}
            wait(lambda: install.count("routing_run WHERE minutes IS NOT NULL"))
            install.request("GET", "/").raise_for_status()
            steps["A solved day"] = time.perf_counter() - began
            install.wait_until_idle()
            steps["Lower bounds and trained models"] = time.perf_counter() - began
            failed = install.count("routing_job WHERE state != 'done'")
    print("| Ready | Seconds from the start |\n|---|---|")
    for step, seconds in steps.items():
        print(f"| {step} | {seconds:.1f} |")
    print(f"\nJobs that failed: {failed}")


if __name__ == "__main__":
    main()
