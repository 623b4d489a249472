package dsl_test

import (
	"fmt"
	"testing"
	"time"

	"binlab/dsl"
)

// withHistory returns a session that has run cells of several kinds.
func withHistory(b *testing.B, cells int) *notebook {
	n := newNotebook(b)
	n.mustRun("x := 0")
	kinds := []string{
		"v%d := x + %[1]d",
		"func f%d(n int) int { return n + x }",
		"type T%d struct{ n int }\nfunc (t T%[1]d) Get() int { return t.n }",
		"g%d := func() int { return x }",
		"const k%d = 1\nfmt.Println(k%[1]d)",
	}
	for i := 1; i < cells; i++ {
		n.mustRun(fmt.Sprintf(kinds[i%len(kinds)], i))
	}
	return n
}

// BenchmarkTrivialCell reports the cost of a cell after 10 cells and after
// 2,000, and their ratio. It starts the young session afresh, so that it stays young.
func BenchmarkTrivialCell(b *testing.B) {
	const rounds = 10
	timed := func(n *notebook) time.Duration {
		start := time.Now()
		for range rounds {
			n.mustRun("x := x + 1\nx")
		}
		return time.Since(start)
	}
	old := withHistory(b, 2000)
	var youngTime, oldTime time.Duration
	for b.Loop() {
		young := withHistory(b, 10)
		youngTime += timed(young)
		young.Close()
		oldTime += timed(old)
	}
	cells := float64(b.N * rounds)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(youngTime)/cells, "ns/cell-after-10")
	b.ReportMetric(float64(oldTime)/cells, "ns/cell-after-2000")
	b.ReportMetric(float64(oldTime)/float64(youngTime), "ratio")
}

func BenchmarkFirstCell(b *testing.B) {
	for b.Loop() {
		session, err := dsl.New(dsl.Config{})
		if err != nil {
			b.Fatal(err)
		}
		if _, err := session.Run(b.Context(), "cell", "fmt.Println(1)"); err != nil {
			b.Fatal(err)
		}
		session.Close()
	}
}
