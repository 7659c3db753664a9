import subprocess
import sys

KERNEL = "from routing.engine.numerics.compiling import kernel\n{}\n@kernel()\ndef {}():\n    return {}\n"


def test_a_cached_kernel_follows_a_change_in_another_file_of_its_package(tmp_path):
    (tmp_path / "caller.py").write_text(KERNEL.format("from callee import answer", "ask", "answer()"))
    for value in (1, 22):
        (tmp_path / "callee.py").write_text(KERNEL.format("", "answer", value))
        program = "import caller; print(caller.ask())"
        assert subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True) == f"{value}\n"
