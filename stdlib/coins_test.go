package stdlib

import (
	"math/rand/v2"
	"strings"
	"testing"

	"binlab/stdlib/process"
)

func TestARareCoinInQIsReported(t *testing.T) {
	for name, experiment := range map[string]func(*Lab, process.Process){
		"Run":        func(l *Lab, p process.Process) { l.Run(p, 1e9, 1e9) },
		"Trials":     func(l *Lab, p process.Process) { l.Trials(p, 1000, 1000, 20) },
		"Trace":      func(l *Lab, p process.Process) { l.Trace(p, 1000, 5000) },
		"FluidLimit": func(l *Lab, p process.Process) { l.FluidLimit(p, 1000, 1000) },
		"Batched":    func(l *Lab, p process.Process) { l.Run(process.Batched(p, 100), 1000, 1000) },
	} {
		l, host := seededLab(t)
		random := rand.New(l.Source())
		experiment(l, l.Rule("rare", func(a, b int) bool { return a > b && random.Float64() < 1e-12 }))
		if len(host.warnings) != 1 || !strings.Contains(host.warnings[0], "rare: rand was used") {
			t.Errorf("%s warned %q", name, host.warnings)
		}
	}
}

func TestARememberedRandomRuleIsNoCoin(t *testing.T) {
	l, host := seededLab(t)
	random, rule := rand.New(l.Source()), map[[2]int]int{}
	l.TwoSample(1e9, 1e9, func(a, b int) int {
		if _, known := rule[[2]int{a, b}]; !known {
			rule[[2]int{a, b}] = random.IntN(2)
		}
		return rule[[2]int{a, b}]
	})
	if len(rule) == 0 || len(host.warnings) != 0 {
		t.Errorf("Q was asked about %d pairs, with the warnings %q", len(rule), host.warnings)
	}
}
