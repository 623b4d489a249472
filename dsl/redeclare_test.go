package dsl_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var histories = flag.Int("histories", 8, "how many random histories of redeclaration to try")

// variants lists ways to declare each name. Every name that one mentions is used when it runs.
var variants = map[string][]string{
	"K": {"const K = 2", "const K = 3", "const K = 4", "const K = 1", "const K = 2.5", "K := 4", "var K = 5.5", "func K() int { return 6 }"},
	"L": {"const L = K * 2", "const (_ = iota + K; L)", "const L N = 7", "L := 8", `const L = "l"`},
	"N": {"type N int", "type N float64", "type N = int", "type N uint8"},
	"V": {"V := 1", "V := 2", "V := 1.5", "var V int", "V := [3]int{}", "const V = 9"},
	"T": {"type T struct{ a N }", "type T struct{ a, b N }", "type T struct{ a int; r [K]int }", "type T struct{ U }"},
	"U": {"type U struct{ a int }", "type U struct{ a N }"},
	"M": {
		"func (t T) M() any { return t.a + 1 }", "func (t T) M() any { return t.a + L }",
		"func (t *T) M() int { return K }", `func (t T) M() string { return fmt.Sprint(t, V) }`,
	},
	"F": {
		"func F() any { return V / 2 }", "func F() int { return K + 1 }", "func F() N { return L / 3 }",
		"func F() any { return (&T{}).M() }", "func F() [K]N { return [K]N{1} }", "func F() T { return T{} }",
	},
	"G": {
		"func G[E any](x E) any { return x }", `func G[E any](x E) string { return fmt.Sprintf("%T %v", x, L) }`,
		"func G[E ~int | ~float64](x E) E { return x * K }",
	},
	"H": {"func H() any { return G(F()) }", "func H() any { return F() + 1 }", "func H() any { return F() }"},
}

var probes = []string{"K", "L", "N(7) / 2", "T{}", "(&T{}).M()", "F()", "G(V)", "H()"}

// needed returns the present declarations on which source depends.
func needed(source string, present map[string]string) string {
	names, capital := map[string]bool{}, regexp.MustCompile(`[^%]\b([A-Z])\b`)
	for queue := []string{source}; len(queue) > 0; queue = queue[1:] {
		for _, match := range capital.FindAllStringSubmatch(" "+strings.ReplaceAll(queue[0], "(", "( "), -1) {
			if name := match[1]; !names[name] {
				names[name] = true
				queue = append(queue, present[name])
			}
		}
	}
	var cell strings.Builder
	for _, name := range slices.Sorted(maps.Keys(names)) {
		cell.WriteString(present[name] + "\n")
	}
	return cell.String()
}

// TestRandomRedeclarations compares a session after any history with a new one
// that has only the latest declarations. A stored closure may fail instead.
func TestRandomRedeclarations(t *testing.T) {
	names := slices.Sorted(maps.Keys(variants))
	agreed, followed := 0, 0
	for seed := range *histories {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		n, present := newNotebook(t), map[string]string{}
		for _, name := range names {
			present[name] = variants[name][0]
		}
		history := strings.Join(slices.Sorted(maps.Values(present)), "\n")
		for i, probe := range probes {
			history += fmt.Sprintf("\nstored%d := func() any { return %s }", i, probe)
		}
		n.mustRun(history)

		for range 20 {
			history += "\n---\n" + n.redeclareSome(random, names, present)
			i := random.IntN(len(probes))
			show := `fmt.Sprintf("%T %[1]v", ` + probes[i] + ")"
			fresh := newNotebook(t)
			want, wantFailure := fresh.run(needed(probes[i], present) + show)
			fresh.Close()
			got, failure := n.run(show)
			if got != want || (failure == nil) != (wantFailure == nil) {
				t.Fatalf("history %d:\n%s\n---\n%s\ngave %q, %v\nwant %q, %v", seed, history, probes[i], got, failure, want, wantFailure)
			}
			if failure == nil {
				agreed++
			}
			switch got, failure := n.run(fmt.Sprintf(`fmt.Sprintf("%%T %%[1]v", stored%d())`, i)); {
			case failure != nil:
				_, _ = n.run(fmt.Sprintf("stored%d := func() any { return %s }", i, probes[i]))
			case got != want:
				t.Fatalf("history %d:\n%s\n---\nthe stored %s gave %q, want %q", seed, history, probes[i], got, want)
			default:
				followed++
			}
		}
		n.Close()
	}
	t.Logf("%d values agreed, and %d stored closures", agreed, followed)
	if agreed < *histories*5 || followed < *histories {
		t.Error("too few probes had a value")
	}
}

// redeclareSome runs a cell of a few declarations, which may end early, and notes those that took effect.
func (n *notebook) redeclareSome(random *rand.Rand, names []string, present map[string]string) string {
	chosen, source := map[string]string{}, ""
	panics := random.IntN(5) == 0
	if panics {
		source = "if true { panic(\"early\") }\n"
	}
	for _, i := range random.Perm(len(names))[:1+random.IntN(3)] {
		options := variants[names[i]]
		chosen[names[i]] = options[random.IntN(len(options))]
		source += chosen[names[i]] + "\n"
	}
	if _, failure := n.run(source); failure != nil && failure.Message != "early" {
		if strings.Contains(failure.Message, "internal") {
			n.t.Fatal(failure)
		}
		return source + "// failed"
	}
	for name, declaration := range chosen {
		if isVariable := strings.Contains(declaration, ":=") || strings.HasPrefix(declaration, "var"); !panics || !isVariable {
			present[name] = declaration
		}
	}
	return source
}
