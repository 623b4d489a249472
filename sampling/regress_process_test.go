package sampling

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite testdata/seeded-processes.txt")

// Users cite seeds, so a change to these results needs a new version of binlab.
func TestSeededProcessesAreFrozen(t *testing.T) {
	var got strings.Builder
	record := func(p Process, n, m int, method Method) {
		x := mustRun(t, rand.NewPCG(1, 2), p, n, m, Using(method))
		fmt.Fprintf(&got, "%v n=%d m=%d %v %v\n", p, n, m, method, x)
	}
	for _, r := range unbatchedReferences() {
		record(r.process, 1000, 3000, Stepwise)
		record(r.process, 1e8, 15e7, Leap)
		record(r.process, 1e5, 5e5, Auto)
		record(Batched(r.process, 4e14), 1e15, 1e15, Auto)
		if _, ok, _ := r.process.Q(0, 0); ok {
			record(r.process, 1e7, 1e7, Blocks)
		}
	}
	record(TwoChoice(), 1e18, 1e16, Leap)
	record(Rule("g-bounded", gBounded(4)), 500, 500_000, Stepwise)
	record(Rule("heavier", heavier), 5, 1000, Stepwise)
	record(Thinning(1), 1e18, 1e18, Auto)

	const path = "testdata/seeded-processes.txt"
	if *update {
		if err := os.WriteFile(path, []byte(got.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r", ""), got.String()); diff != "" {
		t.Error(diff)
	}
}
