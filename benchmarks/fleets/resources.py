"""What `tdtsp solve` needs for a fleet: processor time when nothing is compiled yet, and memory for the largest day."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

_ROOT = Path(__file__).parents[2]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fleets.resources", description=__doc__)
    parser.add_argument("--source", type=Path, default=_ROOT, help="a checkout of another version")
    parser.add_argument("--customers", type=int, default=2000)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        points = np.random.default_rng(0).uniform((50.7, 6.0), (50.85, 6.2), (args.customers, 2))
        rows = [f"c{k},{lat:.5f},{lon:.5f},3,2,1" for k, (lat, lon) in enumerate(points)]
        customers, vans = Path(folder, "list.csv"), Path(folder, "vans.csv")
        headings = "id,lat,lon,service_minutes,setup_minutes,load"
        customers.write_text("\n".join([headings, "depot,50.77,6.09,,,", *rows]))
        vans.write_text("id,count,capacity\nvan,60,40\n")
        days = {
            "A first plan, of the example day": ("examples/fleet-customers.csv", "examples/vehicles.csv"),
            f"{args.customers:,} customers with set-up times": (str(customers), str(vans)),
        }
        print("| Day | Processor seconds | Peak memory, MB |\n|---|--:|--:|")
        for name, (listed, vehicles) in days.items():
            command = [sys.executable, "-m", "tdtsp_web", "solve", listed, "--vehicles", vehicles, "--time-limit", "2"]
            environment = os.environ | {"NUMBA_CACHE_DIR": f"{folder}/kernels", "PYTHONPATH": str(args.source)}
            process = subprocess.Popen(command, cwd=args.source, env=environment, stdout=subprocess.DEVNULL)
            _, status, used = os.wait4(process.pid, 0)
            if status:
                raise SystemExit(f"The command failed: {' '.join(command)}")
            print(f"| {name} | {used.ru_utime + used.ru_stime:.0f} | {used.ru_maxrss * 1024 / 1e6:,.0f} |", flush=True)


if __name__ == "__main__":
    main()
