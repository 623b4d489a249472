// Package near finds the name that a typo was meant to be.
package near

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// longestTypo keeps the quadratic comparison quick.
const longestTypo = 100

// Hint returns "did you mean X?" for the candidate nearest to name, or "" if none is near.
// Of equally near candidates the first wins.
func Hint(name string, candidates []string) string {
	if len(name) > longestTypo {
		return ""
	}
	typed := strings.ToLower(norm.NFKC.String(name)) // NFKC undoes the ligatures of pasted text
	best, least := "", len(typed)/3+1
	for _, candidate := range candidates {
		if candidate == name || len(candidate) > longestTypo {
			continue
		}
		if d := distance(typed, strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "?"
}

// distance counts edits, with two swapped letters as one.
func distance(a, b string) int {
	d := levenshtein.ComputeDistance(a, b)
	if d == 2 && slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b)))) {
		return 1
	}
	return d
}
