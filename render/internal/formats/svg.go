package formats

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"

	"github.com/frondlab/frond/render/internal/axes"
	"github.com/frondlab/frond/render/internal/engine"
)

type svg struct{ out bytes.Buffer }

// NewSVG begins an SVG page. The scene is in its metadata.
func NewSVG(d *engine.Drawing) Page {
	s, width, height := &svg{}, d.View.Width, d.View.Height
	s.printf(`<?xml version="1.0" encoding="UTF-8"?>`)
	s.printf(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%.6gpx" height="%.6gpx" viewBox="0 0 %d %d"`+
		` font-family="Go, Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round">`,
		float64(width)*defaultDPI/dpiOf(d), float64(height)*defaultDPI/dpiOf(d), width, height)
	s.printf(`<metadata>%s</metadata>`, html.EscapeString(string(d.Scene)))
	return s
}

func (s *svg) printf(format string, args ...any) { fmt.Fprintf(&s.out, format+"\n", args...) }

func place(box image.Rectangle) string {
	return fmt.Sprintf(`x="%d" y="%d" width="%d" height="%d"`, box.Min.X, box.Min.Y, box.Dx(), box.Dy())
}

func (s *svg) Fill(box image.Rectangle, colour uint32) {
	s.printf(`<rect %s fill="#%06x"/>`, place(box), colour)
}

func (s *svg) Write(t axes.Text) {
	turn := ""
	if t.Upward {
		turn = fmt.Sprintf(` transform="rotate(-90 %d %d)"`, t.Anchor.X, t.Anchor.Y)
	}
	s.printf(`<text x="%d" y="%d" font-size="%d" text-anchor="%s" fill="#%06x"%s>%s</text>`,
		t.Anchor.X, t.Anchor.Y, t.Size, [3]string{"start", "middle", "end"}[int(2*t.Along)], t.Colour, turn, html.EscapeString(t.String))
}

func (s *svg) clipped(box image.Rectangle, draw func()) {
	s.printf(`<clipPath id="plot"><rect %s/></clipPath><g clip-path="url(#plot)" fill="none">`, place(box))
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
	s.printf(`<image %s xlink:href="data:image/png;base64,%s"/>`, place(box), base64.StdEncoding.EncodeToString(png))
}

func (s *svg) Bytes() ([]byte, error) { return append(s.out.Bytes(), "</svg>\n"...), nil }
