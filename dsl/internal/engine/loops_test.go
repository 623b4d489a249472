package engine_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/traefik/yaegi/interp"
)

// tightLoops are bodies of main that raw Yaegi gets right too. Each leaves an int in result.
var tightLoops = []struct{ name, body string }{
	{"Count", `for i := 0; i < 40000; i++ { result += i }`},
	{"Arithmetic", `for i := 0; i < 20000; i++ { result = (result*31 + i) % 1000003 }`},
	{"Float", `x := 0.0; for i := 1; i < 20000; i++ { x += 1 / float64(i) }; result = int(x)`},
	{"Slice", `load := make([]int, 1000); for i := 0; i < 20000; i++ { load[i%1000] += i }; result = load[7]`},
	{"Range", `xs := make([]int, 1000); xs[1] = 1; for i := 0; i < 30; i++ { for _, x := range xs { result += x } }`},
	{"Map", `m := map[int]int{}; for i := 0; i < 5000; i++ { m[i%100]++ }; result = m[7]`},
	{"Histogram", `xs, counts := make([]int, 1000), make([]int, 9); for i := 0; i < 30; i++ { for _, x := range xs { counts[x]++ } }; result = counts[0]`},
	{"MapRead", `m := map[int]int{7: 1}; for i := 0; i < 5000; i++ { result += m[i%100] }`},
	{"Append", `var xs []int; for i := 0; i < 10000; i++ { xs = append(xs, i) }; result = len(xs)`},
	{"Shift", `x := 1; for i := 0; i < 20000; i++ { x ^= x << 13; x ^= x >> 7 }; result = x`},
	{"NativeCall", `x := 2.0; for i := 0; i < 5000; i++ { x = math.Sqrt(x + 1) }; result = int(x * 1000)`},
	{"Call", `for i := 0; i < 3000; i++ { result = larger(result, i) }`},
	{"TwoChoice", `load, x := make([]int, 1000), 1
		for ball := 0; ball < 5000; ball++ {
			x = x * 48271 % 2147483647
			a := x % 1000
			b := x / 1000 % 1000
			if load[b] < load[a] { a = b }
			load[a]++
			if load[a] > result { result = load[a] }
		}`},
}

const loopProgram = `package main
import (%s"math")
func larger(a, b int) int { if a > b { return a }; return b }
func Loop() int { result := int(math.Abs(0)); %s; return result }
func main() { %s }`

// BenchmarkTightLoops alternates binlab and raw Yaegi on one loop, and reports the ratio of their best times.
func BenchmarkTightLoops(b *testing.B) {
	for _, loop := range tightLoops {
		b.Run(loop.name, func(b *testing.B) {
			raw := rawLoop(b, fmt.Sprintf(loopProgram, "", loop.body, ""))
			ours, theirs := time.Duration(math.MaxInt64), time.Duration(math.MaxInt64)
			for b.Loop() {
				session := newBench(b)
				program := session.compile(session.unit(fmt.Sprintf(loopProgram, `"fmt"; `, loop.body, "fmt.Print(Loop())")))
				start := time.Now()
				err := program.Run(context.Background())
				middle := time.Now()
				want := raw()
				ours, theirs = min(ours, middle.Sub(start)), min(theirs, time.Since(middle))
				if got := session.printed(); err != nil || got != fmt.Sprint(want) {
					b.Fatalf("got %s, %v; raw Yaegi gives %d", got, err, want)
				}
			}
			b.ReportMetric(float64(ours), "ns/op")
			b.ReportMetric(float64(ours)/float64(theirs), "x-raw-Yaegi")
		})
	}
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
