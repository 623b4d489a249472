package table

import (
	"fmt"
	"strings"
	"unicode"
)

func latexField(cell Cell) string {
	if mantissa, exponent, unit, ok := scientific(cell); ok {
		if mantissa != "" {
			mantissa += ` \times `
		}
		return fmt.Sprintf("$%s10^{%s}$%s", mantissa, exponent, escapeLaTeX(unit))
	}
	if digits, negative := strings.CutPrefix(cell.Text, "-"); negative && cell.Number != "" {
		return "$-$" + escapeLaTeX(digits)
	}
	return escapeLaTeX(cell.Text)
}

// escapeLaTeX also spells out the Greek letters and signs that pdflatex cannot read.
func escapeLaTeX(text string) string {
	var b strings.Builder
	for _, r := range oneLine(text) {
		switch math := mathCommand(r); {
		case math != "":
			b.WriteString("$" + math + "$")
		case strings.ContainsRune("&%$#_{}", r):
			b.WriteString(`\` + string(r))
		case r == '[' || r == '*': // either would be read as part of the \\ before it
			b.WriteString("{" + string(r) + "}")
		case r == '\\':
			b.WriteString(`\textbackslash{}`)
		case r == '~':
			b.WriteString(`\textasciitilde{}`)
		case r == '^':
			b.WriteString(`\textasciicircum{}`)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// greek has the names of the letters from α to ω. A capital that looks Latin has no command.
const (
	greek = `\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o ` +
		`\pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega`
	greekCapitals = `A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega`
	signs         = `< > | ± × · ≤ ≥ ≠ ≈ − ∞ √ → ↓ ≪ ≫ ² ³`
	signCommands  = `< > | \pm \times \cdot \le \ge \ne \approx - \infty \surd \to \downarrow \ll \gg {}^2 {}^3`
)

func mathCommand(r rune) string {
	switch {
	case r >= 'α' && r <= 'ω':
		return strings.Fields(greek)[r-'α']
	case r >= 'Α' && r <= 'Ω':
		return strings.Fields(greekCapitals)[r-'Α']
	case unicode.IsSpace(r):
		return ""
	}
	if before, _, found := strings.Cut(signs, string(r)); found {
		return strings.Fields(signCommands)[strings.Count(before, " ")]
	}
	return ""
}
