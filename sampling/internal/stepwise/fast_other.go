//go:build !amd64 || purego

package stepwise

func (g *generator) fill(out []draw, bound uint32) { g.fillPortably(out, bound) }

func decideByTable(cells []uint16, table []entry, width uint, draws []draw) int {
	return decideByTablePortably(cells, table, width, draws)
}
