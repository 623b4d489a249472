package sampling

import (
	"context"
	"fmt"
	"reflect"
	"sync"

	"binlab/sampling/internal/rule"
)

// MaxChoices is the largest d of [DChoice].
const MaxChoices = 4096

// A Process is a way to place balls into bins; docs/processes.md defines each. It is a value, and
// any number of runs may use it at once. A constructor never fails: [Process.Err] and every run
// report a bad parameter.
type Process struct {
	name string
	err  error
	kind kind

	limit  int     // f or d
	weight float64 // β or δ
	table  *qTable // the user's Q
	random bool    // the user's Q returns probabilities
	batch  int     // if not 0, the loads are frozen for this many balls

	// throwers, if not nil, passes buffers from run to run. Where a run takes microseconds,
	// collecting them would keep a second core from helping.
	throwers *sync.Pool
}

type kind int

const (
	noProcess kind = iota
	oneChoiceKind
	lighterKind
	thresholdKind
	meanThinningKind
	userKind
	dChoiceKind
	quantileKind
	thinningKind
)

// OneChoice places each ball in a uniformly random bin.
func OneChoice() Process {
	return Process{name: "One-Choice", kind: oneChoiceKind, throwers: new(sync.Pool)}
}

// TwoChoice places each ball in the lighter of two samples.
func TwoChoice() Process { return Process{name: "Two-Choice", kind: lighterKind, weight: 1} }

// OnePlusBeta places each ball as [TwoChoice] does with probability beta, and else as [OneChoice].
func OnePlusBeta(beta float64) Process {
	return Process{name: fmt.Sprintf("OnePlusBeta(%v)", beta), kind: lighterKind, weight: beta, err: checkShare("beta", beta)}
}

// DChoice places each ball in the lightest of d samples, for d from 1 to [MaxChoices].
func DChoice(d int) Process {
	p := Process{kind: dChoiceKind, limit: d}
	switch {
	case d < 1 || d > MaxChoices:
		p.err = argumentError("d is %d: the number of samples must be from 1 to %d", d, MaxChoices)
	case d == 1:
		p = OneChoice()
	case d == 2:
		p = TwoChoice()
	}
	p.name = fmt.Sprintf("DChoice(%d)", d)
	return p
}

// Threshold places each ball in a first sample if its load is at most f, and else in a second.
func Threshold(f int) Process { return withThreshold("Threshold", thresholdKind, f) }

// Thinning lets each bin accept the first f balls that have it as their first sample. Later ones go
// to a second sample. With [From], every bin starts with no first samples, whatever its load.
func Thinning(f int) Process { return withThreshold("Thinning", thinningKind, f) }

func withThreshold(name string, k kind, f int) Process {
	p := Process{name: fmt.Sprintf("%s(%d)", name, f), kind: k, limit: min(f, MaxCount)}
	if f < 0 {
		p.err = argumentError("f is %d: the threshold must be at least 0", f)
	}
	return p
}

// MeanThinning places each ball in a first sample if its load is strictly below the mean load, and
// else in a second.
func MeanThinning() Process { return Process{name: "Mean-Thinning", kind: meanThinningKind} }

// Quantile places each ball in a first sample unless that is among the floor(delta·n) heaviest
// bins, and then in a second.
func Quantile(delta float64) Process {
	return Process{name: fmt.Sprintf("Quantile(%v)", delta), kind: quantileKind, weight: delta, err: checkShare("delta", delta)}
}

func checkShare(name string, value float64) error {
	if value >= 0 && value <= 1 {
		return nil
	}
	return argumentError("%s is %v: it must be from 0 to 1", name, value)
}

// Batched is p deciding by the loads as they stood at the start of each batch of b balls. A run
// starts with a new batch, and its last batch may be short.
func Batched(p Process, b int) Process {
	switch {
	case p.Err() != nil:
		p.err = p.Err()
	case b < 1:
		p.err = argumentError("b is %d: a batch must have at least 1 ball", b)
	case p.kind == thinningKind || p.batch != 0:
		p.err = argumentError("%s cannot be batched, as it does not decide by the current loads: "+
			"pass a process such as TwoChoice() or Threshold(f)", p.name)
	}
	p.name, p.batch = fmt.Sprintf("Batched(%s, %d)", p.name, b), b
	return p
}

// A Decision is a function Q of the loads of the first and second sample. It returns 0 or false for
// the first and 1 or true for the second, or the probability of the second.
type Decision interface {
	~func(a, b int) int | ~func(a, b int) bool | ~func(a, b int) float64
}

// Rule is the Two-Sample process that decides by q, which must depend on the loads alone. The
// answers are remembered and shared between runs. One goroutine at a time calls q, and only about
// loads that a bin has had.
func Rule[Q Decision](name string, q Q) Process {
	p := Process{name: name, kind: userKind}
	if name == "" {
		p.name = "Two-Sample"
	}
	if q == nil {
		p.err = argumentError("Q is nil: pass a function such as func(a, b int) bool { return a > b }")
		return p
	}
	p.table = &qTable{turn: new(turn)}
	if q, ok := convert[func(a, b int) bool](q); ok {
		p.table.q = func(a, b int) (float64, error) {
			if q(a, b) {
				return 1, nil
			}
			return 0, nil
		}
	}
	if q, ok := convert[func(a, b int) int](q); ok {
		p.table.q = func(a, b int) (float64, error) {
			answer := q(a, b)
			if answer != 0 && answer != 1 {
				return 0, argumentError("Q returned %d for the loads (%d, %d): "+
					"return 0 for the first sample or 1 for the second", answer, a, b)
			}
			return float64(answer), nil
		}
	}
	if q, ok := convert[func(a, b int) float64](q); ok {
		p.random = true
		p.table.q = func(a, b int) (float64, error) {
			answer := q(a, b)
			if answer >= 0 && answer <= 1 {
				return answer, nil
			}
			return 0, argumentError("Q returned %v for the loads (%d, %d): "+
				"return the probability of the second sample, from 0 to 1", answer, a, b)
		}
	}
	return p
}

// convert is a type assertion that also accepts a named type with the underlying type F.
func convert[F any](value any) (f F, ok bool) {
	v, target := reflect.ValueOf(value), reflect.TypeFor[F]()
	if !v.CanConvert(target) {
		return f, false
	}
	return reflect.TypeAssert[F](v.Convert(target))
}

// Name returns the name of the process with its parameters, such as "Threshold(3)".
func (p Process) Name() string { return p.name }

// String returns the name.
func (p Process) String() string { return p.name }

// Err returns what is wrong with the parameters, if anything.
func (p Process) Err() error {
	if p.kind == noProcess {
		return argumentError("the process is empty: pass one such as TwoChoice() or Rule(name, q)")
	}
	return p.err
}

// Fresh returns p without the answers that it remembers of its Q. Use it after changing a variable
// that Q reads. Q is still called by one goroutine at a time, through either value.
func (p Process) Fresh() Process {
	if p.table != nil {
		p.table = &qTable{q: p.table.q, turn: p.table.turn}
	}
	return p
}

// Q returns the probability that the process takes the second of two samples with loads a and b.
// It is not ok for a process that looks at more than two loads.
func (p Process) Q(a, b int) (probability float64, ok bool, err error) {
	if err := p.Err(); err != nil {
		return 0, false, err
	}
	if p.kind == thinningKind || p.kind == meanThinningKind {
		return 0, false, nil
	}
	if pair, ok := p.rule(context.Background(), 1).(*rule.Pair); ok {
		probability, err = pair.Q(a, b)
		return probability, true, err
	}
	return 0, false, nil
}

// rule returns a new instance of the rule for one run on n bins. Thinning has none.
func (p Process) rule(ctx context.Context, n int) rule.Rule {
	switch p.kind {
	case lighterKind:
		return rule.NewLighter(n, p.weight)
	case thresholdKind:
		return rule.NewThreshold(n, p.limit)
	case meanThinningKind:
		return rule.NewMeanThinning(n)
	case dChoiceKind:
		return rule.NewDChoice(n, p.limit)
	case quantileKind:
		return rule.NewQuantile(n, p.weight)
	case userKind:
		reader := &qReader{qTable: p.table, ctx: ctx}
		pair := rule.NewPair(n, p.random, reader.Probability)
		pair.Square = reader.Square
		return pair
	default:
		return rule.NewThreshold(n, MaxCount) // One-Choice: no load is above it
	}
}
