package engine_test

import (
	"fmt"
	"go/ast"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/traefik/yaegi/interp"
)

// tightLoops are bodies of main that raw Yaegi gets right too. Each leaves an int in result.
var tightLoops = []struct{ name, body string }{
	{"Count", `for i := 0; i < 8000; i++ { result += i }`},
	{"Global", `total = 0; for i := 0; i < 8000; i++ { total += i }; result = total`},
	{"Countdown", `for i := 8000; i > 0; i-- { result += i }`},
	{"Branches", `for i := 0; i < 4000; i++ { if i%3 == 0 { result += 2 } else if i%2 == 0 && i > 9 { result-- } }`},
	{"Fields", `p := &struct{ a, b int }{}; for i := 0; i < 4000; i++ { p.a += i; p.b += p.a }; result = p.b`},
	{"Grid", `var g [60][60]int; for i := 0; i < len(g); i++ { for j := 0; j < len(g[i]); j++ { g[i][j] = i + j } }; result = g[5][9]`},
	{"Arithmetic", `for i := 0; i < 4000; i++ { result = (result*31 + i) % 1000003 }`},
	{"Float", `x := 0.0; for i := 1; i < 4000; i++ { x += 1 / float64(i) }; result = int(x)`},
	{"Slice", `load := make([]int, 1000); for i := 0; i < 4000; i++ { load[i%1000] += i }; result = load[7]`},
	{"Range", `xs := make([]int, 1000); xs[1] = 1; for i := 0; i < 6; i++ { for _, x := range xs { result += x } }`},
	{"Map", `m := map[int]int{}; for i := 0; i < 1000; i++ { m[i%100]++ }; result = m[7]`},
	{"Histogram", `xs, counts := make([]int, 1000), make([]int, 9); for i := 0; i < 6; i++ { for _, x := range xs { counts[x]++ } }; result = counts[0]`},
	{"MapRead", `m := map[int]int{7: 1}; for i := 0; i < 1000; i++ { result += m[i%100] }`},
	{"Append", `var xs []int; for i := 0; i < 2000; i++ { xs = append(xs, i) }; result = len(xs)`},
	{"Shift", `x := 1; for i := 0; i < 4000; i++ { x ^= x << 13; x ^= x >> 7 }; result = x`},
	{"NativeCall", `x := 2.0; for i := 0; i < 1000; i++ { x = math.Sqrt(x + 1) }; result = int(x * 1000)`},
	{"Call", `for i := 0; i < 600; i++ { result = larger(result, i) }`},
	{"TwoChoice", `load, x := make([]int, 1000), 1
		for ball := 0; ball < 1000; ball++ {
			x = x * 48271 % 2147483647
			a := x % 1000
			b := x / 1000 % 1000
			if load[b] < load[a] { a = b }
			load[a]++
			if load[a] > result { result = load[a] }
		}`},
}

const loopProgram = `package main
import "math"
var total int
func larger(a, b int) int { if a > b { return a }; return b }
func Loop() int { result := int(math.Abs(0)); %s; return result }
func main() { _ = Loop }`

// BenchmarkTightLoops alternates binlab and raw Yaegi on one loop, and reports the ratio of their best times.
func BenchmarkTightLoops(b *testing.B) {
	for _, loop := range tightLoops {
		b.Run(loop.name, func(b *testing.B) {
			source := fmt.Sprintf(loopProgram, loop.body)
			lowered, raw := lastAssigned(b, source).(func() int), rawLoop(b, source)
			ours, theirs := time.Duration(math.MaxInt64), time.Duration(math.MaxInt64)
			for b.Loop() {
				start := time.Now()
				got := lowered()
				middle := time.Now()
				want := raw()
				ours, theirs = min(ours, middle.Sub(start)), min(theirs, time.Since(middle))
				if got != want {
					b.Fatalf("got %d; raw Yaegi gives %d", got, want)
				}
			}
			b.ReportMetric(float64(ours), "ns/op")
			b.ReportMetric(float64(ours)/float64(theirs), "x-raw-Yaegi")
		})
	}
}

// lastAssigned returns the right side of main's last statement.
func lastAssigned(b *testing.B, source string) (value any) {
	session := newBench(b)
	unit := session.unit(source)
	unit.Body, unit.Result = nil, unit.Body[len(unit.Body)-1].(*ast.AssignStmt).Rhs[0]
	unit.Show = func(values []any) { value = values[0] }
	if err := session.runUnit(b.Context(), unit); err != nil {
		b.Fatal(err)
	}
	return value
}

func rawLoop(b *testing.B, source string) func() int {
	raw := interp.New(interp.Options{})
	err := raw.Use(interp.Exports{
		"math/math": {"Sqrt": reflect.ValueOf(math.Sqrt), "Abs": reflect.ValueOf(math.Abs)},
	})
	if err == nil {
		_, err = raw.Eval(source)
	}
	if err != nil {
		b.Fatal(err)
	}
	return raw.Symbols("main")["main"]["Loop"].Interface().(func() int)
}

// BenchmarkCallback is one call of an interpreted Q from native code.
func BenchmarkCallback(b *testing.B) {
	q := lastAssigned(b, program("", "_ = func(a, b int) bool { return a > b }")).(func(a, b int) bool)
	for b.Loop() {
		if !q(2, 1) {
			b.Fatal("2 > 1 is false")
		}
	}
}
