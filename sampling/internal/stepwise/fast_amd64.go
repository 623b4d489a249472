//go:build !purego

package stepwise

import "golang.org/x/sys/cpu"

// fill is fillPortably, to the bit, with AVX2 where the processor has it.
func (g *generator) fill(out []draw, bound uint32) {
	if cpu.X86.HasAVX2 {
		fillAVX2(g, out, bound, -bound%bound)
		return
	}
	g.fillPortably(out, bound)
}

//go:noescape
func fillAVX2(state *generator, out []draw, bound, excess uint32)

// decideByTable is decideByTablePortably in a fifth less time. It checks no bounds, so it relies on
// every draw being a cell or rejected, and on every cell being below width.
//
//go:noescape
func decideByTable(cells []uint16, table []entry, width uint, draws []draw) int
