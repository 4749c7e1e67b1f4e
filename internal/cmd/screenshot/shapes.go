package main

import (
	"image"
	"strings"
)

// arms lists the box characters that reach each edge of their cell.
var arms = struct{ left, right, up, down string }{
	left: "─┐┘┤┬┴┼╮╯╴", right: "─┌└├┬┴┼╭╰╶", up: "│└┘├┤┴┼╰╯", down: "│┌┐├┤┬┼╭╮",
}

// shape returns the rectangles that make a block, box or braille character,
// which must join their neighbours exactly. It returns nil for any other.
func shape(r rune) []image.Rectangle {
	const w, h, cx, cy = cellWidth, cellHeight, cellWidth / 2, cellHeight / 2
	var parts []image.Rectangle
	add := func(when bool, x0, y0, x1, y1 int) {
		if when {
			parts = append(parts, image.Rect(x0, y0, x1, y1))
		}
	}
	in := func(set string) bool { return strings.ContainsRune(set, r) }
	add(in("▀█"), 0, 0, w, cy)
	add(in("▄█"), 0, cy, w, h)
	add(in("━"), 0, cy-1, w, cy+2)

	// A rounded corner stops its arms short and joins them with a diagonal.
	round := 0
	if in("╭╮╰╯") {
		round = 3
		dx, dy := 1, 1
		if in(arms.left) {
			dx = -1
		}
		if in(arms.up) {
			dy = -1
		}
		add(true, cx+dx, cy+2*dy, cx+dx+1, cy+2*dy+1)
		add(true, cx+2*dx, cy+dy, cx+2*dx+1, cy+dy+1)
	}
	add(in(arms.left), 0, cy, cx+1-round, cy+1)
	add(in(arms.right), cx+round, cy, w, cy+1)
	add(in(arms.up), cx, 0, cx+1, cy+1-round)
	add(in(arms.down), cx, cy+round, cx+1, h)

	for k := range 4 {
		add(in("╌┄") && k < 2, k*cx, cy, k*cx+3, cy+1)
		add(in("┊╎"), cx, k*h/4, cx+1, k*h/4+3)
		add(in("▸"), 3+k, cy-4+k, 4+k, cy+4-k)
		add(in("◂"), 6-k, cy-4+k, 7-k, cy+4-k)
		add(in("▾"), 1+k, cy-2+k, w-1-k, cy-1+k)
		add(in("▴"), 1+k, cy+2-k, w-1-k, cy+3-k)
	}
	for row, bits := range [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}} {
		for column, bit := range bits {
			add(r>>8 == 0x28 && r&bit != 0, 1+column*cx, 1+row*h/4, 4+column*cx, 4+row*h/4)
		}
	}
	return parts
}
