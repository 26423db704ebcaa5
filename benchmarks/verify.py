"""Time `verify` with no flags beside release 0.1.0: on that release's claims and cases, and on today's larger run."""

import argparse

from peers import add_baseline_flag, baseline, run_worker


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_baseline_flag(parser)
    then = run_worker("verify_worker.py", {"as_first_release": False}, baseline(parser.parse_args().baseline))
    same = run_worker("verify_worker.py", {"as_first_release": True})
    today = run_worker("verify_worker.py", {"as_first_release": False})
    print("| Run | Claims | Checks | Seconds | Times as fast |\n| --- " + "| ---: " * 4 + "|")
    for title, run in (("0.1.0", then), ("Now, the same claims and cases", same), ("Now, with no flags", today)):
        cases, seconds = run["cases"], run["seconds"]
        print(f"| {title} | {len(cases)} | {sum(cases.values()):,} | {seconds:.1f} | {then['seconds'] / seconds:.1f} |")
    for claim, cases in then["cases"].items():
        if same["cases"].get(claim) != cases:
            print(f"{claim}: {cases:,} cases then, and {same['cases'].get(claim, 0):,} now")


if __name__ == "__main__":
    main()
