// Package assist completes and explains names in code that may be unfinished.
package assist

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"binlab/dsl/internal/cell"
	"binlab/dsl/internal/check"
)

// An Assistant answers for one session, and changes nothing in it.
type Assistant struct {
	Cells *cell.Set
	Scope *check.Scope
	// Preloaded returns the help for a key such as "Sample.Gap", or the zero Doc.
	Preloaded func(key string) Doc
}

// A Match is one completion.
type Match struct{ Text, Kind, Signature string }

// probe stands in for the name being typed, which may be empty or a keyword.
const probe = "_ʔ"

// Complete lists what could replace source[start:end], which ends at offset.
func (a Assistant) Complete(source string, offset int) (start, end int, matches []Match) {
	end = clamp(source, offset)
	if len(source) > cell.MaxSize {
		return end, end, nil
	}
	place, start := cell.PlaceAfter(source[:end])
	switch place {
	case cell.InText:
		return end, end, nil
	case cell.InImportPath:
		for _, path := range a.Scope.ImportPaths() {
			matches = append(matches, Match{Text: path, Kind: "package"})
		}
		return start, end, startingWith(source[start:end], matches)
	}

	start, wordEnd := wordAt(source, end)
	before := source[:start] + probe
	c := a.parseBest(before+source[wordEnd:], cell.Close(before))
	defer a.Cells.Remove(c)
	objects, keywordsFit := candidates(a.Scope.Analyze(c), c, c.Pos(start))
	for _, object := range objects {
		if object.Name() != probe && hasPrefixFold(object.Name(), source[start:end]) {
			matches = append(matches, Match{object.Name(), kindOf(object), a.signature(object)})
		}
	}
	if keywordsFit && start < end {
		for keyword := token.BREAK; keyword.IsKeyword(); keyword++ {
			matches = append(matches, Match{Text: keyword.String(), Kind: "keyword"})
		}
	}
	return start, end, startingWith(source[start:end], matches)
}

// candidates lists what can stand where the probe does.
func candidates(analysis check.Analysis, c *cell.Cell, pos token.Pos) (objects []types.Object, keywordsFit bool) {
	path := c.PathTo(pos)
	if n := len(path); n >= 2 {
		switch parent := path[n-2].(type) {
		case *ast.SelectorExpr:
			if parent.Sel == path[n-1] {
				return analysis.Members(parent.X), false
			}
		case *ast.CompositeLit:
			objects = analysis.Fields(parent)
		case *ast.KeyValueExpr:
			if literal, ok := path[n-3].(*ast.CompositeLit); ok && parent.Key == path[n-1] {
				objects = analysis.Fields(literal)
			}
		}
	}
	fields := objects
	for _, object := range analysis.Visible(pos) {
		if !slices.ContainsFunc(fields, func(field types.Object) bool { return field.Name() == object.Name() }) {
			objects = append(objects, object)
		}
	}
	return objects, true
}

// parseBest returns the first text that parses, or else what can be made of the last.
func (a Assistant) parseBest(texts ...string) *cell.Cell {
	for {
		c, problem := a.Cells.Parse("this cell", texts[0])
		if texts = texts[1:]; problem == nil || len(texts) == 0 {
			return c
		}
		a.Cells.Remove(c)
	}
}

// startingWith filters matches by prefix, and ignores case only if it must.
func startingWith(prefix string, matches []Match) []Match {
	matches = slices.DeleteFunc(matches, func(m Match) bool { return !hasPrefixFold(m.Text, prefix) })
	if exact := slices.DeleteFunc(slices.Clone(matches), func(m Match) bool { return !strings.HasPrefix(m.Text, prefix) }); len(exact) > 0 {
		return exact
	}
	return matches
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

// clamp moves an offset to the start of a character of source, or to its end.
func clamp(source string, offset int) int {
	offset = min(max(offset, 0), len(source))
	for 0 < offset && offset < len(source) && !utf8.RuneStart(source[offset]) {
		offset--
	}
	return offset
}

// wordAt returns the run of letters and digits that touches offset.
func wordAt(source string, offset int) (start, end int) {
	inName := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	return len(strings.TrimRightFunc(source[:offset], inName)), len(source) - len(strings.TrimLeftFunc(source[offset:], inName))
}

func kindOf(object types.Object) string {
	switch object := object.(type) {
	case *types.PkgName:
		return "package"
	case *types.TypeName:
		return "type"
	case *types.Const, *types.Nil:
		return "constant"
	case *types.Var:
		if object.IsField() {
			return "field"
		}
		return "variable"
	case *types.Func:
		if object.Signature().Recv() != nil {
			return "method"
		}
	}
	return "function"
}
