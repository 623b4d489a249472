package library

import (
	"bufio"
	"bytes"
	"container/ring"
	"fmt"
	"io"
	"math/big"
	oldrand "math/rand"
	"math/rand/v2"
	"strings"
)

// MaxAllocation is the most bytes that one call may ask for. Go ends the
// process when an allocation fails, so a mistyped size is refused beforehand.
const MaxAllocation = 4 << 30

func checkSize(call string, count, bytesEach int) {
	if bytesEach > 0 && count > MaxAllocation/bytesEach {
		panic(fmt.Errorf("%s would need %.3g bytes, more than the limit of %d GiB for one allocation",
			call, float64(count)*float64(bytesEach), MaxAllocation>>30))
	}
}

func sizeGuards(path string) map[string]any {
	switch path {
	case "strings":
		return map[string]any{"Repeat": func(s string, count int) string {
			checkSize("strings.Repeat", count, len(s))
			return strings.Repeat(s, count)
		}}
	case "bytes":
		return map[string]any{"Repeat": func(b []byte, count int) []byte {
			checkSize("bytes.Repeat", count, len(b))
			return bytes.Repeat(b, count)
		}}
	case "bufio":
		return map[string]any{
			"NewReaderSize": func(r io.Reader, size int) *bufio.Reader {
				checkSize("bufio.NewReaderSize", size, 1)
				return bufio.NewReaderSize(r, size)
			},
			"NewWriterSize": func(w io.Writer, size int) *bufio.Writer {
				checkSize("bufio.NewWriterSize", size, 1)
				return bufio.NewWriterSize(w, size)
			},
		}
	case "container/ring":
		return map[string]any{"New": func(n int) *ring.Ring {
			checkSize("ring.New", n, 32)
			return ring.New(n)
		}}
	}
	return nil
}

func sizeMethods() []map[string]any {
	return []map[string]any{
		{"Grow": grow[*strings.Builder], "Perm": permutation[*rand.Rand]},
		{"Grow": grow[*bytes.Buffer], "Perm": permutation[*oldrand.Rand]},
		{"Lsh": func(z, x *big.Int, bits uint) *big.Int {
			checkSize("Lsh", int(bits/8), 1)
			return z.Lsh(x, bits)
		}},
	}
}

func grow[Buffer interface{ Grow(int) }](buffer Buffer, n int) {
	checkSize("Grow", n, 1)
	buffer.Grow(n)
}

func permutation[Random interface{ Perm(int) []int }](random Random, n int) []int {
	checkSize("Perm", n, 8)
	return random.Perm(n)
}
