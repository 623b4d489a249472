package dsl_test

import (
	"errors"
	"strings"
	"testing"

	"binlab/dsl"
)

func TestWithParameters(t *testing.T) {
	for _, c := range []struct{ source, value, want string }{
		{"p := 10", "1e12", "int 1000000000000"},
		{"p := int(1e6)", "9007199254740993", "int 9007199254740993"},
		{"var p int = 1e6", "2.5e3", "int 2500"},
		{"var q, p int", "1_000", "int 1000"},
		{"q, p := 1, 2", "010", "int 10"},
		{"var (\n\tq = 1\n\tp = q +\n\t\t1 // note\n)", "-0x10", "int -16"},
		{"p := uint64(1)", "18446744073709551615", "uint64 18446744073709551615"},
		{"p := int8(1)", "-128", "int8 -128"},
		{"p := 0.5", "2", "float64 2"},
		{"p := 0.5", "1e-3", "float64 0.001"},
		{"const p = 3", "1e3", "int 1000"},
		{"const p float32 = 3", ".25", "float32 0.25"},
		{"p := false", "true", "bool true"},
		{`p := "a"`, `"); panic("code`, `string "); panic("code`},
		{"p := time.Second", "1m30s", "time.Duration 1m30s"},
		{"type Load int\np := Load(1)", "7", "main.Load 7"},
		{"p := []int{\n1,\n}", "1e3, 1e6", "[]int [1000 1000000]"},
		{"var p []float64", "[0.5,1]", "[]float64 [0.5 1]"},
		{"p := []string{}", `a, "b,c"`, "[]string [a b,c]"},
		{"p := []time.Duration{1}", "", "[]time.Duration []"},
		{"#!/usr/bin/env binlab\np := 1\nif true { p := 2; _ = p }", "5", "int 5"},
	} {
		t.Run(c.source, func(t *testing.T) {
			n := newNotebook(t)
			source, err := n.WithParameters("cell", c.source, map[string]string{"p": c.value})
			if err != nil {
				t.Fatal(err)
			}
			if strings.Count(source, "\n") != strings.Count(c.source, "\n") || len(n.Names()) > 0 {
				t.Errorf("lines moved, or the session changed:\n%s", source)
			}
			n.mustRun(source)
			n.expect(`fmt.Sprintf("%T %v", p, p)`, c.want)
		})
	}
}

func TestDerivedValuesSeeParameters(t *testing.T) {
	n := newNotebook(t)
	source, err := n.WithParameters("cell", "const n = 1e6\nfactor := 1\nm := factor * n\nfunc half() int { return m / 2 }\nfmt.Println(m, half())",
		map[string]string{"n": "1000000000000000001", "factor": "2"})
	if err != nil {
		t.Fatal(err)
	}
	n.expect(source, "2000000000000000002 1000000000000000001")
}

func TestBadParameters(t *testing.T) {
	for _, c := range []struct{ source, name, value, want string }{
		{"trials := 1", "trails", "1", `cell has no parameter "trails"; did you mean trials?`},
		{"a, b := earlier, 1", "c", "1", "it has a, b"},
		{"func f() { p := 1 }", "p", "1", "no top-level variable"},
		{"p := 1", "p", "1+1", `"1+1" is not a number`},
		{"p := 1", "p", "os.Exit(1)", "is not a number"},
		{"p := 1", "p", "", "is not a number"},
		{"p := 1", "p", "1e999999999", "is not a number"},
		{"p := 1", "p", "0.5", "parameter p, at cell:1:1: 0.5 is not a whole number"},
		{"p := 1", "p", "9223372036854775808", "outside the range of int"},
		{"p := uint8(1)", "p", "-1", "outside the range of uint8"},
		{"p := 1.0", "p", "1e999", "outside the range of float64"},
		{"p := 1.0", "p", "1e-999", "outside the range of float64"},
		{"p := 1.0", "p", "NaN", "is not a number"},
		{"p := true", "p", "yes", "neither true nor false"},
		{"p := time.Second", "p", "5", "is not a duration"},
		{"p := []int{}", "p", "1,,2", "is not a number"},
		{"p := BinCardinalities(1, 1)", "p", "1", "it has type Cardinalities"},
		{`p, err := strconv.Atoi("1")`, "p", "1", "define it on its own"},
		{"const (p = iota; q)", "p", "1", "shared with other constants"},
	} {
		_, err := newNotebook(t).WithParameters("cell", c.source, map[string]string{c.name: c.value})
		if _, isCellError := errors.AsType[*dsl.Error](err); err == nil || isCellError || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s=%s: got %v, want %q", c.source, c.name, c.value, err, c.want)
		}
	}
	for _, source := range []string{"p := earlier", "p := ("} {
		_, err := newNotebook(t).WithParameters("cell", source, map[string]string{"p": "1"})
		if _, ok := errors.AsType[*dsl.Error](err); !ok {
			t.Errorf("%s: got %v, want a *dsl.Error", source, err)
		}
	}
}
