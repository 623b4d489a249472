package dsl_test

import (
	"strings"
	"testing"
)

func TestReports(t *testing.T) {
	for _, c := range []struct {
		name  string
		cells []string
		want  string
	}{
		{"compile errors", []string{"total := 1", "x := 1\ny := x + totl\nvar z int = \"\""}, `
In[2]:2:10: undefined: totl
    y := x + totl
             ^
hint: did you mean total?
In[2]:3:13: cannot use "" (untyped string constant) as int value in variable declaration
    var z int = ""
                ^`},
		{"tabs and wide characters", []string{"if true {\r\n\tprintln(\"箱箱e\u0301\",\tmissing)\r\n}"}, `
In[1]:2:18: undefined: missing
        println("箱箱e` + "\u0301" + `",    missing)
                            ^`},
		{"long line", []string{"_ = " + strings.Repeat("1 + ", 100) + "missing" + strings.Repeat(" + 1", 100)}, `
In[1]:1:405: undefined: missing
    ...` + strings.Repeat("1 + ", 25) + "missing" + strings.Repeat(" + 1", 23) + ` ...
` + strings.Repeat(" ", 107) + "^"},
		{"declared twice", []string{"func f() {}\nfunc f() {}"}, `
In[1]:2:6: f redeclared in this block
	In[1]:1:6: other declaration of f
    func f() {}
         ^`},
		{"panic with callers", []string{
			"func inner(n int) int {\n\tif n > 0 {\n\t\treturn inner(n - 1)\n\t}\n\tpanic(\"bottom\")\n}",
			"func outer() {\n\tinner(3)\n}",
			"x := 1\nouter()",
		}, `
In[1]:5:2: panic: bottom
        panic("bottom")
        ^
called from In[1]:3:10, in inner, again and again
    return inner(n - 1)
called from In[2]:2:2, in outer
    inner(3)
called from In[3]:2:1
    outer()`},
		{"bad call", []string{"n := 0\nx := BinCardinalities(n, 5)"}, `
In[1]:2:6: n must be at least 1
    x := BinCardinalities(n, 5)
         ^`},
		{"library frames are left out", []string{"slices.Max([]int{})"}, `
In[1]:1:8: panic: slices.Max: empty list
    slices.Max([]int{})
           ^`},
	} {
		t.Run(c.name, func(t *testing.T) {
			n := newNotebook(t)
			last := len(c.cells) - 1
			for _, source := range c.cells[:last] {
				n.mustRun(source)
			}
			_, failure := n.run(c.cells[last])
			if failure == nil || failure.Error() != c.want[1:] {
				t.Errorf("got\n%v\nwant%s", failure, c.want)
			}
		})
	}
}
