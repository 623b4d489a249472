// Package fused has both faults that the portability test looks for.
package fused

import "math"

func Fused(x, y, z float64) float64 { return x*y + z }

func Exp(x float64) float64 { return math.Exp(x) }
