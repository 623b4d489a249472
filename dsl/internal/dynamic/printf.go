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
// Format: %T, %p, %w, a width of * and the note on extra operands.
func printfOperands(format string, args []any) (string, []any) {
	if !slices.ContainsFunc(args, needsPrinter) {
		return format, args
	}
	s := &formatScanner{rest: format, args: args, prepared: make([]any, len(args))}
	for i, x := range args {
		s.prepared[i] = operand(x)
	}
	for s.copyThrough("%") {
		s.directive()
	}
	if s.indexed || s.next >= len(args) {
		return s.out.String(), s.prepared
	}
	extras := make([]string, 0, len(args))
	for _, x := range args[s.next:] {
		if x == nil {
			extras = append(extras, "<nil>")
		} else {
			extras = append(extras, typeName(x)+"="+fmt.Sprint(operand(x)))
		}
	}
	return s.out.String() + strings.ReplaceAll("%!(EXTRA "+strings.Join(extras, ", ")+")", "%", "%%"), s.prepared[:s.next]
}

type formatScanner struct {
	rest           string
	out            strings.Builder
	args, prepared []any
	next           int
	indexed        bool
}

func (s *formatScanner) copyThrough(mark string) (found bool) {
	var before string
	before, s.rest, found = strings.Cut(s.rest, mark)
	s.out.WriteString(before)
	if found {
		s.out.WriteString(mark)
	}
	return found
}

func (s *formatScanner) directive() {
	for s.rest != "" {
		c, width := utf8.DecodeRuneInString(s.rest)
		switch {
		case c == '[':
			digits, _, _ := strings.Cut(s.rest[1:], "]")
			if n, err := strconv.Atoi(digits); err == nil && n > 0 {
				s.next = n - 1
			}
			s.indexed = true
			s.copyThrough("]")
			continue
		case c == '*':
			s.take(c)
		case !strings.ContainsRune("+-# .0123456789", c):
			s.rest = s.rest[width:]
			if c != '%' {
				c = s.take(c)
			}
			s.out.WriteRune(c)
			return
		}
		s.out.WriteRune(c)
		s.rest = s.rest[width:]
	}
}

// take fits the next operand to a verb, and returns the verb to use.
func (s *formatScanner) take(verb rune) rune {
	i := s.next
	if s.next++; i >= len(s.args) {
		return verb
	}
	b, isBox := unbox(s.args[i])
	switch {
	case verb == 'T' && needsPrinter(s.args[i]):
		return typeVerb
	case verb == 'p' || verb == '*':
		s.prepared[i] = contents(s.args[i])
	case verb == 'w' && isBox && b.typ.method("Error", "func() string") != nil:
		s.prepared[i] = errorAdapter{b}
	}
	return verb
}
