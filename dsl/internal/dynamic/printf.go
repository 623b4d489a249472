package dynamic

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// needsPrinter reports whether fmt alone might misread an operand.
func needsPrinter(x any) bool {
	_, isBox := unbox(x)
	return isBox || x != nil && holdsInterfaces(reflect.TypeOf(x))
}

// operand returns a value that fmt prints rightly under any verb that reaches Format.
func operand(x any) any {
	if _, isBox := unbox(x); !isBox && needsPrinter(x) {
		return walked{value: x}
	}
	return x
}

// printOperands prepares the operands of Print and Println. Print puts no space next to a string.
func printOperands(args []any) []any {
	if !slices.ContainsFunc(args, needsPrinter) {
		return args
	}
	prepared := make([]any, len(args))
	for i, x := range args {
		if b, ok := unbox(x); ok && b.typ.Kind == reflect.String {
			prepared[i] = fmt.Sprint(b)
		} else {
			prepared[i] = operand(x)
		}
	}
	return prepared
}

// printfOperands rewrites the parts of a call that fmt handles without calling
// Format: %T, %p, %w, a width of * and the note on extra operands. One operand
// may serve several verbs, so the new call has an operand for each use and no indexes.
func printfOperands(format string, args []any) (string, []any) {
	if !slices.ContainsFunc(args, needsPrinter) {
		return format, args
	}
	s := &formatScanner{rest: format, args: args}
	var out strings.Builder
	for s.rest != "" {
		text, rest, found := strings.Cut(s.rest, "%")
		out.WriteString(text)
		if s.rest = rest; found {
			out.WriteString(s.directive())
		}
	}
	if !s.indexed && s.next < len(args) {
		out.WriteString(strings.ReplaceAll(extraNote(args[s.next:]), "%", "%%"))
	}
	return out.String(), s.prepared
}

func extraNote(extras []any) string {
	notes := make([]string, len(extras))
	for i, x := range extras {
		if notes[i] = fmt.Sprint(operand(x)); x != nil {
			notes[i] = typeName(x) + "=" + notes[i]
		}
	}
	return "%!(EXTRA " + strings.Join(notes, ", ") + ")"
}

type formatScanner struct {
	rest           string
	args, prepared []any
	next           int
	indexed        bool
}

// directive rewrites the directive whose % has just been read.
func (s *formatScanner) directive() string {
	text, before, badIndex := "%", len(s.prepared), false
	for s.rest != "" {
		c, width := utf8.DecodeRuneInString(s.rest)
		switch s.rest = s.rest[width:]; {
		case c == '[':
			badIndex = !s.index() || badIndex
		case c == '*':
			s.prepared, text = append(s.prepared, contents(s.take())), text+"*"
		case strings.ContainsRune("+-# .0123456789", c):
			text += string(c)
		case c == '%':
			return text + "%"
		case badIndex:
			s.prepared = s.prepared[:before]
			return "%%!" + string(c) + "(BADINDEX)"
		case s.next >= len(s.args):
			s.prepared = s.prepared[:before]
			return "%%!" + string(c) + "(MISSING)"
		default:
			verb, x := fit(c, s.take())
			s.prepared = append(s.prepared, x)
			return text + string(verb)
		}
	}
	return "%%!(NOVERB)"
}

func (s *formatScanner) index() (ok bool) {
	digits, rest, closed := strings.Cut(s.rest, "]")
	n, err := strconv.Atoi(digits)
	if s.indexed = true; closed {
		s.rest = rest
	}
	if ok = closed && err == nil && 0 < n && n <= len(s.args); ok {
		s.next = n - 1
	}
	return ok
}

func (s *formatScanner) take() any {
	if s.next >= len(s.args) {
		return nil
	}
	s.next++
	return s.args[s.next-1]
}

// fit returns the verb and operand that make fmt print what Go would.
func fit(verb rune, x any) (rune, any) {
	switch b, isBox := unbox(x); {
	case verb == 'T':
		return 's', typeName(x)
	case verb == 'p':
		return verb, contents(x)
	case verb == 'w' && isBox && b.typ.method("Error", "func() string") != nil:
		return verb, errorAdapter{b}
	}
	return verb, operand(x)
}
