// Package cell parses a cell: imports, declarations and statements in any order.
package cell

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"sort"
	"strings"
)

// Limits on a cell, which keep parsing and type-checking quick.
const (
	MaxSize    = 1 << 20 // bytes
	MaxNesting = 1000    // levels of syntax: brackets, or operators in a chain
)

// A Cell is parsed source. Every position in it lies in File.
type Cell struct {
	File *token.File
	Text string

	Imports []*ast.ImportSpec
	// Decls holds functions, methods, types and constants.
	Decls []ast.Decl
	// Stmts holds the statements in order, var declarations among them.
	Stmts []ast.Stmt
	// Package is true if the cell starts with a package clause.
	Package bool
	// Quiet is true if the cell ends in a semicolon, which hides its value.
	Quiet bool
}

// A Problem is a fault at a position in a cell.
type Problem struct {
	Pos     token.Pos
	Message string
	Hint    string // a remedy, or ""
}

// Parse adds text to the set under the given name and parses it. Even with a
// problem it returns a cell, which holds as much syntax as could be made out.
func (s *Set) Parse(name, text string) (*Cell, *Problem) {
	if len(text) > MaxSize {
		c := s.add(name, "")
		return c, &Problem{Message: fmt.Sprintf("%s has %d bytes, and a cell may have %d", name, len(text), MaxSize),
			Hint: "keep data in a file and read it from there"}
	}
	c := s.add(name, strings.TrimPrefix(text, "\ufeff"))
	code := withoutShebang(c.Text)
	tokens := scan(code)
	if tokens.fault != nil {
		return c, c.problem(*tokens.fault)
	}
	if n := len(tokens.list); n > 0 {
		c.Package = tokens.list[0].kind == token.PACKAGE
		c.Quiet = tokens.list[n-1].text == ";"
	}

	// Go has no grammar for the mixture, so the text is parsed twice, each
	// time with the other kind blanked out.
	fileLevel, statements := separate(code, tokens.list)
	file, fileFault := c.parse("package p;", fileLevel, "\n")
	wrapper, bodyFault := c.parse("package p;func _(){", statements, "\n}")
	if tooDeep := firstTooDeep(file, wrapper); tooDeep != nil {
		return c, &Problem{Pos: max(tooDeep.Pos(), c.Pos(0)), Message: nestingMessage(), Hint: nestingHint}
	}
	c.collect(file, wrapper)

	if fileFault == nil || bodyFault != nil && bodyFault.offset < fileFault.offset {
		fileFault = bodyFault
	}
	if fileFault != nil {
		return c, c.problem(explainSyntax(code, tokens.list, *fileFault))
	}
	return c, c.missingBody()
}

// Pos returns the position of a byte offset.
func (c *Cell) Pos(offset int) token.Pos { return c.File.Pos(offset) }

// Source returns the text of a node.
func (c *Cell) Source(node ast.Node) string {
	return c.Text[c.File.Offset(node.Pos()):c.File.Offset(node.End())]
}

// Nodes returns the cell's declarations, then its statements.
func (c *Cell) Nodes() []ast.Node {
	nodes := make([]ast.Node, 0, len(c.Decls)+len(c.Stmts))
	for _, decl := range c.Decls {
		nodes = append(nodes, decl)
	}
	for _, stmt := range c.Stmts {
		nodes = append(nodes, stmt)
	}
	return nodes
}

// PathTo returns the nodes that enclose pos, outermost first.
func (c *Cell) PathTo(pos token.Pos) []ast.Node {
	if path := pathAmong(c.Decls, pos); path != nil {
		return path
	}
	return pathAmong(c.Stmts, pos)
}

func pathAmong[N ast.Node](roots []N, pos token.Pos) (path []ast.Node) {
	after := sort.Search(len(roots), func(i int) bool { return roots[i].Pos() > pos })
	if after == 0 {
		return nil
	}
	ast.PreorderStack(roots[after-1], nil, func(node ast.Node, stack []ast.Node) bool {
		encloses := node.Pos() <= pos && pos < node.End()
		if encloses {
			path = append(slices.Clone(stack), node)
		}
		return encloses
	})
	return path
}

// headroom is more than the length of any text that parse puts before a cell.
const headroom = 32

func withoutShebang(text string) string {
	if !strings.HasPrefix(text, "#!") {
		return text
	}
	line, _, _ := strings.Cut(text, "\n")
	return strings.Repeat(" ", len(line)) + text[len(line):]
}

func (c *Cell) problem(f fault) *Problem {
	return &Problem{Pos: c.Pos(f.offset), Message: f.message, Hint: f.hint}
}

// parse parses before+code+after so that positions in code fall in c.File.
func (c *Cell) parse(before, code, after string) (*ast.File, *fault) {
	aligned := token.NewFileSet()
	aligned.AddFile("", c.File.Base()-len(before)-1, 0)
	const mode = parser.ParseComments | parser.SkipObjectResolution | parser.AllErrors
	file, err := parser.ParseFile(aligned, "", before+code+after, mode)
	var list scanner.ErrorList
	errors.As(err, &list)
	list = slices.DeleteFunc(list, func(e *scanner.Error) bool {
		return e.Msg == "imports must appear before other declarations"
	})
	if len(list) == 0 {
		return file, nil
	}
	first := slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset })
	return file, &fault{offset: max(first.Pos.Offset-len(before), 0), message: first.Msg}
}

func (c *Cell) collect(file, wrapper *ast.File) {
	c.Imports = file.Imports
	for _, decl := range file.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok {
			c.Decls = append(c.Decls, function)
		}
	}
	if len(wrapper.Decls) == 0 {
		return
	}
	for _, stmt := range wrapper.Decls[0].(*ast.FuncDecl).Body.List {
		switch stmt := stmt.(type) {
		case *ast.EmptyStmt:
			continue
		case *ast.DeclStmt:
			if decl, ok := stmt.Decl.(*ast.GenDecl); ok && decl.Tok != token.VAR {
				c.Decls = append(c.Decls, decl)
				continue
			}
		}
		c.Stmts = append(c.Stmts, stmt)
	}
	slices.SortFunc(c.Decls, func(a, b ast.Decl) int { return int(a.Pos() - b.Pos()) })
}

func (c *Cell) missingBody() *Problem {
	for _, decl := range c.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && function.Body == nil {
			return &Problem{Pos: function.Name.Pos(), Message: "missing function body", Hint: braceHint}
		}
	}
	return nil
}

// firstTooDeep finds nesting that has no brackets, such as 1+1+1+...
func firstTooDeep(files ...*ast.File) (found ast.Node) {
	for _, file := range files {
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			if found == nil && len(stack) > MaxNesting {
				found = node
			}
			return found == nil
		})
	}
	return found
}
