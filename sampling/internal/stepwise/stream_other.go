//go:build !amd64 || purego

package stepwise

func (g *generator) fill(out []draw, bound uint32) { g.fillPortably(out, bound) }
