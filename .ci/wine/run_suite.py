"""Runs the tests on the Windows Python. Its arguments go to pytest."""

import subprocess
import sys

from prefix import PYTHON, fresh_prefix


def main() -> int:
    with fresh_prefix("suite") as prefix:
        prefix.use_python()
        prefix.environment["PYTHONPYCACHEPREFIX"] = "C:\\bytecode"
        prefix.environment["HYPOTHESIS_STORAGE_DIRECTORY"] = "C:\\hypothesis"
        arguments = ("-q", "-n", "2", "-p", "no:cacheprovider", *sys.argv[1:])
        tests = prefix.start(PYTHON, "-m", "pytest", *arguments, stderr=subprocess.STDOUT)
        for line in tests.stdout or ():
            print(line, end="", flush=True)
        return tests.wait()


if __name__ == "__main__":
    sys.exit(main())
