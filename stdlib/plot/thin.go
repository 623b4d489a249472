package plot

import (
	"cmp"
	"slices"
)

const (
	// thinAbove is the length from which a series loses the points that would not show.
	thinAbove = 2000
	// The grid that stands for what the eye resolves: lines are finer than markers.
	lineColumns               = 500
	markerColumns, markerRows = 200, 120
)

// thin returns fewer points that give the same picture. Every extreme stays.
func thin(points []point, style Style) []point {
	switch {
	case len(points) <= thinAbove:
		return points
	case style == Points:
		return onePerCell(points)
	case style == Bars:
		slices.SortStableFunc(points, func(p, q point) int { return cmp.Compare(p.x, q.x) })
	}
	var kept []point
	for len(points) > 0 {
		end := 1
		for end < len(points) && int(points[end].x*lineColumns) == int(points[0].x*lineColumns) {
			end++
		}
		kept = appendExtremes(kept, points[:end])
		points = points[end:]
	}
	return kept
}

// appendExtremes keeps the first, last, lowest and highest points of a column.
func appendExtremes(kept, column []point) []point {
	var lowest, highest, lowestBar, highestBar int
	for i, p := range column {
		if p.y < column[lowest].y {
			lowest = i
		}
		if p.y > column[highest].y {
			highest = i
		}
		if p.hasBar() && (!column[lowestBar].hasBar() || p.low < column[lowestBar].low) {
			lowestBar = i
		}
		if p.hasBar() && (!column[highestBar].hasBar() || p.high > column[highestBar].high) {
			highestBar = i
		}
	}
	afterGap := false
	for i, p := range column {
		afterGap = afterGap || p.afterGap
		switch i {
		case 0, lowest, highest, lowestBar, highestBar, len(column) - 1:
			p.afterGap, afterGap = afterGap, false
			kept = append(kept, p)
		}
	}
	return kept
}

// onePerCell keeps one marker in each cell of the grid, with an error bar that
// spans those of the cell.
func onePerCell(points []point) []point {
	var kept []point
	index := make(map[[2]int]int)
	for _, p := range points {
		cell := [2]int{int(p.x * markerColumns), int(p.y * markerRows)}
		i, taken := index[cell]
		switch {
		case !taken:
			index[cell] = len(kept)
			kept = append(kept, p)
		case !kept[i].hasBar():
			kept[i].low, kept[i].high = p.low, p.high
		case p.hasBar():
			kept[i].low, kept[i].high = min(kept[i].low, p.low), max(kept[i].high, p.high)
		}
	}
	return kept
}
