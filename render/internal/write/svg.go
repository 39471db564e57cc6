package write

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"strings"
	"unicode"

	"github.com/frondlab/frond/render/internal/paint/axes"
)

type svg struct{ out bytes.Buffer }

// writeSVG writes a page with the scene in its metadata.
func writeSVG(ctx context.Context, out *Output, page *Page) error {
	width := float64(page.Size.X) * defaultDPI / page.dpi()
	height := float64(page.Size.Y) * defaultDPI / page.dpi()
	var s svg
	s.printf(`<?xml version="1.0" encoding="UTF-8"?>`)
	s.printf(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%.6gpx" height="%.6gpx" viewBox="0 0 %d %d"`+
		` font-family="Go, Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round">`,
		width, height, page.Size.X, page.Size.Y)
	s.printf(`<metadata>%s</metadata>`, xmlText(string(page.Scene)))
	page.draw(&s)
	s.printf(`</svg>`)
	return out.Bytes(ctx, s.out.Bytes())
}

// xmlText escapes text. What XML cannot hold even when escaped becomes U+FFFD: bytes that are
// not UTF-8, most control characters, U+FFFE and U+FFFF.
func xmlText(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		control := r < ' ' && r != '\t' && r != '\n' && r != '\r'
		if control || r == 0xfffe || r == 0xffff {
			return unicode.ReplacementChar
		}
		return r
	}, text))
}

func (s *svg) printf(format string, args ...any) { fmt.Fprintf(&s.out, format+"\n", args...) }

func svgBox(box image.Rectangle) string {
	return fmt.Sprintf(`x="%d" y="%d" width="%d" height="%d"`, box.Min.X, box.Min.Y, box.Dx(), box.Dy())
}

func (s *svg) Fill(box image.Rectangle, colour uint32) {
	s.printf(`<rect %s fill="#%06x"/>`, svgBox(box), colour)
}

func (s *svg) Write(t axes.Text) {
	turn := ""
	if t.Upward {
		turn = fmt.Sprintf(` transform="rotate(-90 %d %d)"`, t.Anchor.X, t.Anchor.Y)
	}
	anchor := "middle"
	switch t.Along {
	case 0:
		anchor = "start"
	case 1:
		anchor = "end"
	}
	s.printf(`<text x="%d" y="%d" font-size="%d" text-anchor="%s" fill="#%06x"%s>%s</text>`,
		t.Anchor.X, t.Anchor.Y, t.Size, anchor, t.Colour, turn, xmlText(t.String))
}

func (s *svg) clipped(box image.Rectangle, draw func()) {
	s.printf(`<clipPath id="plot"><rect %s/></clipPath><g clip-path="url(#plot)" fill="none">`, svgBox(box))
	draw()
	s.printf(`</g>`)
}

func (s *svg) polyline(vertices [][2]float64, width float64, colour uint32) {
	fmt.Fprintf(&s.out, `<path stroke="#%06x" stroke-width="%.4g" d="M`, colour, width)
	for _, v := range vertices {
		fmt.Fprintf(&s.out, " %.2f,%.2f", v[0], v[1])
	}
	s.printf(`"/>`)
}

func (s *svg) disc(x, y, radius float64, colour uint32) {
	s.printf(`<circle cx="%.2f" cy="%.2f" r="%.2f" fill="#%06x"/>`, x, y, radius, colour)
}

func (s *svg) picture(box image.Rectangle, png []byte) {
	s.printf(`<image %s xlink:href="data:image/png;base64,%s"/>`, svgBox(box), base64.StdEncoding.EncodeToString(png))
}
