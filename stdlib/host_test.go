package stdlib

import (
	"context"
	"io"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// recorder is a Host that remembers what it is told.
type recorder struct {
	ctx        context.Context
	onProgress func(fraction float64)

	mu        sync.Mutex
	shown     []output
	fractions []float64
	warnings  []string
}

type output struct {
	action, id string
	data       map[string]string
}

func (r *recorder) Context() context.Context { return r.ctx }

func (r *recorder) Display(data map[string]string, id string) {
	r.shown = append(r.shown, output{"display", id, data})
}

func (r *recorder) Update(data map[string]string, id string) {
	r.shown = append(r.shown, output{"update", id, data})
}

func (r *recorder) Clear(bool)                   { r.shown = append(r.shown, output{action: "clear"}) }
func (r *recorder) Input(string) (string, error) { return "", io.EOF }
func (r *recorder) Warn(text string)             { r.warnings = append(r.warnings, text) }

func (r *recorder) Progress(_ string, fraction float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.fractions = append(r.fractions, fraction)
	if r.onProgress != nil {
		r.onProgress(fraction)
	}
}

func openLab(t testing.TB, config Config) (*Lab, *recorder) {
	t.Helper()
	host := &recorder{ctx: t.Context()}
	config.Host = host
	l, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := l.Close(); err != nil {
			t.Error(err)
		}
	})
	return l, host
}

func seededLab(t testing.TB) (*Lab, *recorder) {
	t.Helper()
	l, host := openLab(t, Config{})
	l.Seed(42)
	return l, host
}

// badCall returns the error with which call panics.
func badCall(t *testing.T, call func()) (err error) {
	t.Helper()
	defer func() {
		value := recover()
		bad, ok := value.(interface {
			error
			BadCall()
		})
		if !ok {
			t.Fatalf("the call ended with %v, want a bad call", value)
		}
		err = bad
	}()
	call()
	return nil
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func lighter(a, b int) bool { return a > b }
