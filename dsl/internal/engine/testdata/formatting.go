package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"time"
)

type Level int

func (l Level) String() string { return [...]string{"low", "high"}[l] }

type Name string
type Ratio float64
type Bytes []byte

type inner struct {
	Shown  Level
	hidden Level
}

type Row struct {
	inner
	Name    Name
	Wait    time.Duration
	wait    time.Duration
	Any     any
	items   []any
	Err     error
	Ratios  map[Name]Ratio
	Pointer *Row
	Data    Bytes
}

type ByPointer struct{ n int }

func (p *ByPointer) String() string { return fmt.Sprint("pointer", p.n) }

type Custom struct{}

func (Custom) Format(s fmt.State, verb rune) {
	w, _ := s.Width()
	fmt.Fprint(s, "custom", string(verb), w)
}

type Source struct{}

func (Source) GoString() string { return "source()" }

type Both struct{}

func (Both) Error() string  { return "error" }
func (Both) String() string { return "string" }

type Base struct {
	ID int `json:"id"`
}

type Record struct {
	Base
	Loads  []Level `json:"loads,omitempty"`
	Gap    Ratio   `json:",string"`
	secret int
	Extra  any
	Next   *Base `json:"next,omitempty"`
}

type Label int

func (l Label) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "<%d>", l), nil }

func main() {
	row := Row{inner{1, 1}, "n", time.Second, time.Second, Level(0), []any{Level(1), nil, "s"}, errors.ErrUnsupported, map[Name]Ratio{"b": 2, "a": 0.5}, nil, Bytes("hi")}
	fmt.Printf("%v\n%+v\n%6v\n", row, &row, row)
	row.Err = nil
	fmt.Printf("%#v\n%d\n%s\n%x\n%#v\n", row, row, row, row, Row{})
	fmt.Printf("%d %v %5s|%-6q|%x %03d %c %t %.2f %8.3e %s\n", Level(1), Level(1), Level(0), Level(0), Level(0), Level(1), Label(65), Level(1), Ratio(1), Ratio(1), Ratio(1))
	fmt.Printf("%T %[1]v %T %10T %T %T %T\n", Level(1), &row, []Name{}, map[Name][]*Row{}, []any{Level(0)}, struct {
		A int `k:"v"`
		b func(...Name) (chan<- Level, error)
	}{})
	fmt.Printf("%*d|%d%%|%v %v\n", Label(4), 1, Level(1), Name("only"))
	fmt.Printf("%[2]v %[1]*d %[1]T %[2]*d %[7]d %-8.3[2]v %\n%", Label(3), Level(1), 7)
	fmt.Printf("%v", 1, Name("extra"), nil)
	fmt.Print(Name("a"), Name("b"), Level(1), Level(0), 1, "\n")
	fmt.Println(ByPointer{1}, &ByPointer{2}, []*ByPointer{{3}, nil}, (*ByPointer)(nil), (*Row)(nil), &[]Level{0}, Level(5))
	fmt.Printf("%7z %#v %v %v %s %q %v\n", Custom{}, []Source{{}}, Source{}, Both{}, Bytes("hi"), Bytes("hi"), Bytes("hi"))
	fmt.Println(map[Base]Level{{2}: 0, {1}: 1}, map[string]any{"k": []Level{1}}, []error{Both{}, nil}, struct{ N *big.Int }{big.NewInt(5)})
	printer := fmt.Sprintf
	fmt.Println(printer("%T", Name("")))

	text, err := json.Marshal(map[string]any{"r": []Record{{Base{1}, []Level{1}, 0.5, 9, Base{2}, nil}, {}}, "l": Label(1), "h": Name("<")})
	fmt.Println(string(text), err)
	var back struct{ R []Record }
	fmt.Println(json.Unmarshal(text, &back), back)
	fmt.Println(json.Marshal(Record{Gap: Ratio(math.NaN())}))
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", " ")
	encoder.Encode(&back.R[1])
}
