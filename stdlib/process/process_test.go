package process

import (
	"context"
	"strings"
	"testing"
)

func session(ctx context.Context) Session {
	return Session{Context: func() context.Context { return ctx }, Flips: func() uint64 { return 0 }}
}

func rule(t *testing.T, q any) Process {
	t.Helper()
	p, err := NewRule("r", q, session(t.Context()))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestDecisionGrid(t *testing.T) {
	type named func(a, b int) int
	for want, p := range map[string]Process{
		"0,0,0\n1,1,0\n":       rule(t, func(a, b int) bool { return a > b }).Grid(0, 1),
		"3,1,1\n4,0,0\n":       rule(t, named(func(a, _ int) int { return a % 2 })).Grid(3, 4),
		"0,0,0.25\n1,0,0.25\n": rule(t, func(_, b int) float64 { return float64(b) / 4 }).Grid(0, 1),
		"0,0,0\n1,0.5,0\n":     Batched(OnePlusBeta(0.5), 10).Grid(0, 1),
		"0,1,1\n1,?,?\n":       rule(t, func(a, _ int) bool { return []bool{true}[a] }).Grid(0, 1),
	} {
		if _, got, _ := strings.Cut(DecisionGrid(p).CSV(), "\n"); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestDisplays(t *testing.T) {
	for want, p := range map[string]Process{
		"1,001    1":                        Threshold(1000), // the grid is where the rule changes
		"lightest of 3":                     DChoice(3),
		"Batched(mine, 5)":                  Batched(TwoChoice().Named("mine"), 5),
		"Q returned 2 for the loads (0, 0)": rule(t, func(_, _ int) int { return 2 }),
	} {
		if got := p.MIMEBundle()["text/plain"]; !strings.Contains(got, want) {
			t.Errorf("%q is missing from\n%s", want, got)
		}
	}
}

func TestAnInterruptEndsAGridWhoseQNeverReturns(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p, err := NewRule("r", func(_, _ int) bool { cancel(); <-t.Context().Done(); return true }, session(ctx))
	if got := p.MIMEBundle()["text/plain"]; err != nil || !strings.Contains(got, "Q was stopped") {
		t.Errorf("got %q and the error %v", got, err)
	}
}

func TestIdentityIgnoresLabelsButNotTheKindOfQ(t *testing.T) {
	key := func(p Process) string { key, _ := Identity(p); return key }
	if key(TwoChoice()) != key(TwoChoice().Named("x")) {
		t.Error("a label changed the identity")
	}
	if key(rule(t, func(_, _ int) bool { return true })) == key(rule(t, func(_, _ int) float64 { return 1 })) {
		t.Error("a probability draws differently from a bool, yet has its identity")
	}
}
