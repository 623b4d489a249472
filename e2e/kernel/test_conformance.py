"""Jupyter's own test suite for kernels, with every sample filled in."""

import jupyter_kernel_test
import pytest

pytestmark = pytest.mark.usefixtures("jupyter_data")


class TestKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "binlab"
    language_name = "go"
    file_extension = ".go"

    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'fmt.Fprintln(os.Stderr, "oops")'
    completion_samples = [
        {"text": "BinCardinal", "matches": {"BinCardinalities"}},
        {"text": "strings.HasPre", "matches": {"HasPrefix"}},
        {"text": "%lo", "matches": {"%load"}},
    ]
    complete_code_samples = ["1", "x := 1", "func f() {}", "%who", "%time Seed(1)", "Trials?"]
    incomplete_code_samples = ["func f() {", "x := []int{1,", "s := `raw", "1 +", "%%time", "%time f("]
    invalid_code_samples = ["x := )", "1 1"]
    code_page_something = "BinCardinalities?"
    code_generate_error = 'panic("oops")'
    code_execute_result = [
        {"code": "6*7", "result": "42"},
        {"code": "FromLoads([]int{1, 3}).MaxLoad()", "result": "3"},
        {"code": "BinCardinalities(100, 100)", "mime": "text/html"},
    ]
    code_display_data = [
        {"code": "Show(BinCardinalities(100, 100))", "mime": "text/html"},
        {"code": 'Show(Markdown("*hi*"))', "mime": "text/markdown"},
        {"code": "Show(Plot(BinCardinalities(100, 100)))", "mime": "image/svg+xml"},
    ]
    code_history_pattern = "6?7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "TwoSample"
    code_clear_output = "ClearOutput()"


class TestWelcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "binlab"
    support_iopub_welcome = True
