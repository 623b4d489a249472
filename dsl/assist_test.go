package dsl_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"binlab/dsl"
)

const declared = `// Bin holds balls.
type Bin struct {
	Load  int // in balls
	label string
	*Extra
}
type Extra struct{ Weight float64 }

// Add throws in a ball.
// It never fails.
func (b *Bin) Add() { b.Load++ }

// heavier compares two bins.
func heavier(a, b Bin) bool { return a.Load > b.Load }
const slack = 2
bin := Bin{}
result := BinCardinalities(1, 1)`

// cursor removes the ‸ from source and returns its offset.
func cursor(source string) (string, int) {
	return strings.Replace(source, "‸", "", 1), strings.Index(source, "‸")
}

func TestComplete(t *testing.T) {
	n := newNotebook(t)
	n.mustRun(declared)
	for marked, want := range map[string]string{
		"heav‸":                           "heavier",
		"heav‸y":                          "heavier",
		"BinC‸":                           "BinCardinalities",
		"bincard‸":                        "BinCardinalities",
		"bin.‸":                           "Add Extra Load Weight label",
		"bin.‸\nfmt.Println(1)":           "Add Extra Load Weight label",
		"result.‸":                        "Bins MaxLoad String",
		"BinCardinalities(1, 2).Max‸":     "MaxLoad",
		"strings.ToUp‸":                   "ToUpper ToUpperSpecial",
		"slices.SortF‸":                   "SortFunc",
		"strc‸":                           "strconv",
		"fallt‸":                          "fallthrough",
		"for‸":                            "for",
		"import m \"math\"\nm.Sqrt2‸":     "Sqrt2",
		`import "math/r‸`:                 "math/rand math/rand/v2",
		"import (\n\"fmt\"\n\"strc‸\"\n)": "strconv",
		"élan := 1\n\"é\"; él‸":           "élan",
		"fresh := 1\nfre‸":                "fresh",
		"fre‸\nfresh := 1":                "",
		"func f() { fre‸ }\nfresh := 1":   "fresh",
		"later1‸()\nfunc later12() {}":    "later12",
		"{ gone := 1 }\ngon‸":             "",
		"Bin{Lo‸":                         "Load",
		"[]Bin{{Load: 1, lab‸: \"\"}}":    "label",
		"func f(count int) {\n\tfor index := range count {\n\t\tfmt.Println(inde‸": "index",
		"func f(count int) int {\n\treturn 1 + cou‸":                               "count",
		"func (b Bin) Heavy() bool { return b.Lo‸":                                 "Load",
		"func f(b Bi‸":                                  "Bin BinCardinalities",
		"if b := (Bin{}); b.Lo‸":                        "Load",
		"for _, b := range []Bin{{}} { b.Lo‸":           "Load",
		"for i := 0; i < result.Max‸":                   "MaxLoad",
		"switch v := any(1).(type) { case Bin: v.Lo‸":   "Load",
		"Decide(func(first, b int) bool { return firs‸": "first",
		"missing(1)\nbin.Lo‸":                           "Load",
		"missing.‸":                                     "",
		"// heav‸":                                      "",
		`x := "heav‸`:                                   "",
		"1e‸":                                           "",
		"1.‸":                                           "",
	} {
		source, offset := cursor(marked)
		completion := n.Complete(source, offset)
		var got []string
		for _, match := range completion.Matches {
			got = append(got, match.Text)
			if !strings.HasPrefix(strings.ToLower(match.Text), strings.ToLower(source[completion.Start:completion.End])) {
				t.Errorf("%s: %s would replace %q", marked, match.Text, source[completion.Start:completion.End])
			}
		}
		if !slices.Equal(got, strings.Fields(want)) || completion.End != offset {
			t.Errorf("%s: got %v up to %d, want %s", marked, got, completion.End, want)
		}
	}
	n.expect("bin.Add(); bin.Load", "1")
}

func TestCompletionDetails(t *testing.T) {
	n := newNotebook(t)
	n.mustRun(declared)
	want := dsl.Completion{Start: 4, End: 5, Matches: []dsl.Match{{Text: "Add", Kind: "method", Signature: "func (*Bin).Add()"}}}
	if diff := cmp.Diff(want, n.Complete("bin.A", 99)); diff != "" {
		t.Error(diff)
	}
}

func TestInspect(t *testing.T) {
	n := newNotebook(t)
	n.mustRun(declared)
	throws := dsl.Doc{Signature: "func BinCardinalities(n, m int) Cardinalities", Text: "Throws balls.", Example: "BinCardinalities(1, 2)"}
	maxLoad := dsl.Doc{Signature: "func (Cardinalities) MaxLoad() int", Text: "The highest load."}
	heavier := dsl.Doc{Signature: "func heavier(a Bin, b Bin) bool", Text: "heavier compares two bins."}
	repeat := dsl.Doc{Signature: "func strings.Repeat(s string, count int) string", Text: "Documented at https://pkg.go.dev/strings#Repeat"}
	for marked, want := range map[string]dsl.Doc{
		"BinCardinalities‸":                  throws,
		"‸BinCardinalities":                  throws,
		"x := BinCard‸inalities(1, 2)":       throws,
		"BinCardinalities(‸":                 throws,
		"BinCardinalities(1, ‸)":             throws,
		"BinCardinalities(1, 2)‸":            throws,
		"BinCardinalities(slack‸":            throws,
		"BinCardinalities(1 + ‸":             throws,
		"BinCardinalities(len(\"a\"), ‸":     throws,
		"if true {\nBinCardinalities(1,‸\n}": throws,
		"result.MaxLo‸ad()":                  maxLoad,
		"Cardinalities.MaxLoad‸":             maxLoad,
		"fmt.Println(result.MaxLoad‸())":     maxLoad,
		"heavier‸":                           heavier,
		"heavier(Bin{}, ‸":                   heavier,
		`strings.Repeat("a‸`:                 repeat,
		"result‸":                            {Signature: "var result Cardinalities", Text: "Bins by load."},
		"slack‸":                             {Signature: "const slack untyped int = 2"},
		"bin.Load‸":                          {Signature: "field Load int", Text: "in balls"},
		"Bin.Add‸":                           {Signature: "func (*Bin).Add()", Text: "Add throws in a ball.\nIt never fails."},
		"strings‸":                           {Signature: `import "strings"`, Text: "Documented at https://pkg.go.dev/strings"},
		"len(‸":                              {Signature: "func len(v T) int"},
		"// Mine.\nfunc BinCardinalities() {}\nBinCardinalities‸": {Signature: "func BinCardinalities()", Text: "Mine."},
		"Decide(func(a, b int) bool { return a‸ > b })":           {Signature: "var a int"},
		"missing‸": {},
		"‸":        {},
	} {
		got, ok := n.Inspect(cursor(marked))
		if got != want || ok != (want != dsl.Doc{}) {
			t.Errorf("%s: got %+v, %v; want %+v", marked, got, ok, want)
		}
	}
}

// FuzzFrontEnd checks that no text upsets anything that comes before running.
func FuzzFrontEnd(f *testing.F) {
	for _, seed := range []string{
		declared, "func (b Bin) M[T any](", "type Bin[T any] struct{ Load T }\nbin.Add()", "const (a = iota; slack)\nn := 1e9; heavier(n)",
		"var n, m int\nfunc init() {}\nfunc main() {}", "for n := range []float64{1e3} { n**2 }", "import . \"fmt\"\nL: n := bin.",
		"type Extra = interface{ Bin | ~int }", "n := []string{`a`}",
	} {
		f.Add(seed, len(seed))
	}
	n := newNotebook(f)
	n.mustRun(declared)
	f.Fuzz(func(t *testing.T, source string, offset int) {
		if c := n.Complete(source, offset); c.Start < 0 || c.Start > c.End || c.End > len(source) {
			t.Errorf("completion spans %d to %d", c.Start, c.End)
		}
		n.Inspect(source, offset)
		if _, err := n.WithParameters("cell", source, map[string]string{"n": "1"}); err != nil && strings.Contains(err.Error(), "internal error: ") {
			t.Error(err)
		}
	})
}
