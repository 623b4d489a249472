package parameter

import (
	"encoding/csv"
	"fmt"
	"go/types"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"binlab/dsl/internal/check"
)

// literal returns an expression of type t for a value as a user typed it.
func literal(t types.Type, value string) (string, error) {
	name := types.TypeString(t, check.Qualifier)
	if slice, ok := t.Underlying().(*types.Slice); ok && isScalar(slice.Elem()) {
		elements, err := list(slice.Elem(), value)
		return name + "{" + elements + "}", err
	}
	if !isScalar(t) {
		return "", fmt.Errorf("it has type %s, and only numbers, strings, bools, durations and slices of these can be set", name)
	}
	text, err := scalar(t, value)
	if basic, ok := t.(*types.Basic); ok {
		switch kind := basic.Kind(); {
		case basic.Info()&types.IsUntyped != 0, kind == types.Int, kind == types.Float64, kind == types.String, kind == types.Bool:
			return text, err // the literal's own type
		}
	}
	return name + "(" + text + ")", err
}

func isScalar(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&(types.IsInteger|types.IsFloat|types.IsString|types.IsBoolean) != 0
}

// list reads "1, 2" or "[1, 2]". An element that holds a comma is quoted as in CSV.
func list(element types.Type, value string) (string, error) {
	value = strings.TrimSpace(value)
	if strings.HasPrefix(value, "[") && strings.HasSuffix(value, "]") {
		value = value[1 : len(value)-1]
	}
	reader := csv.NewReader(strings.NewReader(value))
	reader.TrimLeadingSpace = true
	records, err := reader.ReadAll()
	if err != nil || len(records) > 1 {
		return "", fmt.Errorf("%q is not a list of values with commas between them", value)
	}
	var texts []string
	for _, record := range records {
		for _, field := range record {
			text, err := scalar(element, field)
			if err != nil {
				return "", err
			}
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, ", "), nil
}

// scalar returns an untyped literal that fits t.
func scalar(t types.Type, value string) (string, error) {
	basic := t.Underlying().(*types.Basic)
	if basic.Info()&types.IsString != 0 {
		return strconv.Quote(value), nil
	}
	value = strings.TrimSpace(value)
	switch {
	case basic.Info()&types.IsBoolean != 0:
		truth, err := strconv.ParseBool(value)
		if err != nil {
			return "", fmt.Errorf("%q is neither true nor false", value)
		}
		return strconv.FormatBool(truth), nil
	case types.TypeString(types.Unalias(t), nil) == "time.Duration":
		duration, err := time.ParseDuration(value)
		if err != nil {
			return "", fmt.Errorf("%q is not a duration, such as 90s or 1h30m", value)
		}
		return strconv.FormatInt(int64(duration), 10), nil
	}
	number, ok := parseNumber(value)
	if !ok {
		return "", fmt.Errorf("%q is not a number, such as 12, 0.5 or 1e9", value)
	}
	if basic.Info()&types.IsFloat != 0 {
		return float(basic, number, value)
	}
	if !number.IsInt() {
		return "", fmt.Errorf("%s is not a whole number, and the type is %s", value, types.Default(basic))
	}
	if !fits(number.Num(), basic) {
		return "", fmt.Errorf("%s is outside the range of %s", value, types.Default(basic))
	}
	return number.Num().String(), nil
}

// The exponent is short, so that reading a number is always quick.
var (
	decimal     = regexp.MustCompile(`^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)
	hexadecimal = regexp.MustCompile(`^[+-]?0[xX][[:xdigit:]]+$`)
)

// parseNumber is exact, and reads 010 as ten.
func parseNumber(value string) (*big.Rat, bool) {
	if !decimal.MatchString(value) && !hexadecimal.MatchString(value) {
		return nil, false
	}
	return new(big.Rat).SetString(strings.ReplaceAll(value, "_", ""))
}

// float keeps every digit, since an untyped constant may be used as an int above 2^53.
func float(basic *types.Basic, number *big.Rat, value string) (string, error) {
	rounded, _ := number.Float64()
	if basic.Kind() == types.Float32 {
		rounded = float64(float32(rounded))
	}
	if math.IsInf(rounded, 0) || rounded == 0 && number.Sign() != 0 {
		return "", fmt.Errorf("%s is outside the range of %s", value, types.Default(basic))
	}
	decimals, _ := number.FloatPrec()
	return number.FloatString(max(decimals, 1)), nil
}

func fits(n *big.Int, basic *types.Basic) bool {
	if basic.Kind() == types.UntypedInt {
		return n.IsInt64() || n.IsUint64()
	}
	bits := 8 * int(types.SizesFor("gc", "amd64").Sizeof(types.Default(basic)))
	if basic.Info()&types.IsUnsigned != 0 {
		return n.Sign() >= 0 && n.BitLen() <= bits
	}
	if n.Sign() < 0 {
		n = new(big.Int).Not(n)
	}
	return n.BitLen() < bits
}
