package cell

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"
)

func TestParseKeepsPositions(t *testing.T) {
	set := NewSet()
	set.Parse("earlier", "1")
	c, problem := set.Parse("cell", "\ufeff#!binlab\npackage main\nx := `a\r\n`; func f() {}; import `os`\nfor i := 0; i < 1; i++ {}\n"+
		"func (r R) m() (a, b int) { return }\nfunc() T[int] { return nil }()\ntype T[E any] []E; var y int /*\n*/ const k = 1")
	if problem != nil {
		t.Fatal(problem)
	}
	var got []string
	for _, node := range append(c.Nodes(), c.Imports[0]) {
		got = append(got, c.Where(node.Pos())+" "+c.Source(node))
	}
	want := []string{
		"cell:4:4 func f() {}", "cell:6:1 func (r R) m() (a, b int) { return }", "cell:8:1 type T[E any] []E", "cell:9:4 const k = 1",
		"cell:3:1 x := `a\r\n`", "cell:5:1 for i := 0; i < 1; i++ {}", "cell:7:1 func() T[int] { return nil }()", "cell:8:20 var y int",
		"cell:4:24 `os`",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestProblems(t *testing.T) {
	for source, want := range map[string]string{
		"x := “a”":               "1:6 curly quote U+201C",
		"x := \"a”":              "1:8 curly quote U+201D",
		"x := ‘a’":               "1:6 curly quote U+2018",
		"x :=\u00a01":            "1:5 non-breaking space U+00A0",
		"x :=\u20091":            "1:5 typographic space",
		"x := 2 − 1":             "1:8 Unicode minus sign U+2212 '−' in code; type -",
		"x := 2 – 1":             "1:8 typographic dash",
		"x\u200b := 1":           "1:2 invisible character U+200B",
		"to\u00adtal := 1":       "1:3 invisible character U+00AD",
		"x := 1\n\ufeffy := 1":   "2:1 invisible character U+FEFF",
		"2 × 3":                  "1:3 mathematical symbol U+00D7 '×' in code; type *",
		"a ≤ b":                  "type <=",
		"10⁶":                    "1:3 superscript digit",
		"f(xs…)":                 "type ...",
		"f（1）":                   "type (",
		"x := \"\xff\"":          "UTF-8",
		"f(1,\n2":                "1:2 this ( is never closed",
		"{ f(1 }":                "1:4 this ( is not closed before the next }",
		"x := 1 }\nfunc f() {":   "1:8 this } closes nothing",
		"x := 1 +":               "1:9 the cell ends in the middle of a statement",
		"x := 1 2\nfunc f(,) {}": "1:8 expected ';'",
		"func f(,) {}\nx := 1 2": "1:8 expected",
		"func f()\n{\n}":         "1:6 missing function body; an opening {",
		"if true\n{\n}":          "an opening {",
		"if true {\n}\nelse {}":  "else must stand",
		"while x < 1 {}":         "for condition",
		"import numpy as np":     "Python",
		"def f(x):\n  return x":  "Python",
		"# note":                 "comment starts with //",
		"x := 'text'":            "double quotes",
		"x := [1, 2]":            "[]int{1, 2, 3}",
		"f()\n  .g()":            "end the line before with the dot",
		"{\nfunc f() {}\n}":      "name := func",
		"x := 1\npackage main":   "first line",

		strings.Repeat(" ", MaxSize+1):                        "a cell may have 1048576",
		strings.Repeat("(", MaxSize):                          "nested more than 1000",
		strings.Repeat("1+", 5000) + "1":                      "nested more than 1000",
		strings.Repeat("!", MaxSize-1) + "x":                  "nested more than 1000",
		"var x " + strings.Repeat("[]", 5000) + "int":         "nested more than 1000",
		strings.Repeat("if x {} else ", 5000) + "{}":          "nested more than 1000",
		"func f() { x" + strings.Repeat(".y", 200_000) + " }": "nested more than 1000",
	} {
		c, problem := NewSet().Parse("", source)
		if problem == nil {
			t.Errorf("%.40q has no problem", source)
		} else if got := c.Where(problem.Pos) + " " + problem.Message + "; " + problem.Hint; !strings.Contains(got, want) {
			t.Errorf("%.40q: got %q, want %q", source, got, want)
		}
	}
}

func TestTypographyInTextIsKept(t *testing.T) {
	if _, problem := NewSet().Parse("", "β := \"“a”\u00a0−\" // it’s ≤ 1"); problem != nil {
		t.Error(problem)
	}
}

func TestIsComplete(t *testing.T) {
	for source, want := range map[string]string{
		"":                "complete",
		"x := 1":          "complete",
		"missing()":       "complete",
		"func f() {\n}":   "complete",
		"func f() {":      "incomplete\t",
		"for {\n\tif x {": "incomplete\t\t",
		"f(func() {":      "incomplete\t",
		"import (":        "incomplete\t",
		"x := 1 +":        "incomplete\t",
		"x :=":            "incomplete\t",
		"x.":              "incomplete\t",
		"if a &&":         "incomplete\t",
		"x := `text":      "incomplete",
		"{ /* note":       "incomplete",
		"x := 1 2":        "invalid",
		"x := \"text":     "invalid",
		"f(]":             "invalid",
		"}":               "invalid",
		"x := := +":       "invalid",
		"import = 7q":     "invalid",
	} {
		if status, indent := IsComplete(source); status+indent != want {
			t.Errorf("%q: got %q, want %q", source, status+indent, want)
		}
	}
}

// FuzzParse checks that positions stay true, and that what Go takes as a file
// or as a function's body is a cell with as many parts.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"import \"fmt\"\nfunc f() {}\nx := 1; f()", "func (r R) m() {}\nfunc() T { return 1 }()", "#!x\npackage main\nvar (a = `\r\n`)",
		"for i := 0; i < 1; i++ { L: goto L }", "type T[E any] struct{}; const k = '\\n' /*\n*/ //line x:9", "x := “a” −",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		IsComplete(source)
		PlaceAfter(source)
		c, problem := NewSet().Parse("cell", source)
		want, valid := partsInGo(source)
		if problem != nil {
			c.Excerpt(problem.Pos)
			if valid && !strings.Contains(problem.Message, "nested") {
				t.Fatalf("valid Go was refused: %v", problem)
			}
			return
		}
		if valid && len(c.Nodes()) != want {
			t.Errorf("got %d parts, want %d", len(c.Nodes()), want)
		}
		for _, root := range c.Nodes() {
			for node := range ast.Preorder(root) {
				if name, ok := node.(*ast.Ident); ok && c.Source(name) != name.Name {
					t.Errorf("%s lies at %q", name.Name, c.Source(name))
				}
			}
		}
	})
}

// partsInGo counts the declarations of source as a file, or its statements as a body.
func partsInGo(source string) (n int, valid bool) {
	if file, err := parser.ParseFile(token.NewFileSet(), "", "package p;"+source, parser.SkipObjectResolution); err == nil {
		for _, decl := range file.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && function.Body == nil {
				return 0, false
			}
			if group, ok := decl.(*ast.GenDecl); !ok || group.Tok != token.IMPORT {
				n++
			}
		}
		return n, true
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p;func _(){"+source+"\n}", parser.SkipObjectResolution)
	if err != nil || len(file.Decls) != 1 || scan(source).fault != nil {
		return 0, false
	}
	for node := range ast.Preorder(file) {
		if call, ok := node.(*ast.CallExpr); ok {
			if _, ok := call.Fun.(*ast.FuncType); ok {
				return 0, false // the conversion func(A) B(f) reads as a method in a cell
			}
		}
	}
	for _, stmt := range file.Decls[0].(*ast.FuncDecl).Body.List {
		if _, empty := stmt.(*ast.EmptyStmt); !empty {
			n++
		}
	}
	return n, true
}
