//go:build linux && cgo && !egl

package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A desk is an X server of the test's own, and a folder to work in.
type desk struct {
	*testing.T
	folder string
	env    []string
}

func newDesk(t *testing.T) *desk {
	d := &desk{T: t, folder: t.TempDir()}
	server := exec.CommandContext(t.Context(), "Xvfb", "-displayfd", "1", "-screen", "0", "1000x700x24", "-fbdir", d.folder, "-nolisten", "tcp", "-noreset")
	server.Cancel = func() error { return server.Process.Signal(syscall.SIGTERM) }
	out, _ := server.StdoutPipe()
	d.must(server.Start())
	t.Cleanup(func() { _ = server.Wait() })
	number, err := bufio.NewReader(out).ReadString('\n')
	d.must(err)
	d.env = append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(number))
	return d
}

func (d *desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desk) command(line string) *exec.Cmd {
	cmd := exec.CommandContext(d.Context(), "sh", "-c", "exec "+line)
	cmd.Dir, cmd.Env = d.folder, d.env
	return cmd
}

func (d *desk) run(line string) string {
	d.Helper()
	out, err := d.command(line).CombinedOutput()
	if err != nil {
		d.Fatalf("%s: %v: %.2000s", line, err, out)
	}
	return strings.TrimSpace(string(out))
}

// screenshot reads the server's screen, which it keeps as an XWD file.
func (d *desk) screenshot() *image.RGBA {
	file, err := os.ReadFile(filepath.Join(d.folder, "Xvfb_screen0"))
	d.must(err)
	field := func(i int) int { return int(binary.BigEndian.Uint32(file[4*i:])) }
	shot, pixels := image.NewRGBA(image.Rect(0, 0, field(4), field(5))), file[field(0)+12*field(19):]
	for i := range field(4) * field(5) {
		x, y := i%field(4), i/field(4)
		bgr := pixels[y*field(12)+x*field(11)/8:]
		shot.SetRGBA(x, y, color.RGBA{bgr[2], bgr[1], bgr[0], 255})
	}
	return shot
}

// until waits for something to come true, however slow the machine.
func (d *desk) until(what string, done func() bool) {
	d.Helper()
	for began := time.Now(); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Since(began) > time.Minute {
			var file bytes.Buffer
			path := filepath.Join(d.ArtifactDir(), "screen.png")
			d.must(png.Encode(&file, d.screenshot()))
			d.must(os.WriteFile(path, file.Bytes(), 0o600))
			d.Fatalf("never saw %s; go test -artifacts keeps the screen in %s", what, path)
		}
	}
}

// differing counts the pixels in which the screen is unlike what a command draws.
func (d *desk) differing(command string) func() int {
	d.run(command + " -o want.png")
	file, err := os.ReadFile(filepath.Join(d.folder, "want.png"))
	d.must(err)
	decoded, err := png.Decode(bytes.NewReader(file))
	d.must(err)
	want := decoded.(*image.RGBA)
	return func() (count int) {
		shot := d.screenshot()
		for i := range want.Rect.Dx() * want.Rect.Dy() {
			a, b := shot.RGBAAt(i%want.Rect.Dx(), i/want.Rect.Dx()), want.RGBAAt(i%want.Rect.Dx(), i/want.Rect.Dx())
			if max(a.R, b.R)-min(a.R, b.R) > 2 || max(a.G, b.G)-min(a.G, b.G) > 2 || max(a.B, b.B)-min(a.B, b.B) > 2 {
				count++
			}
		}
		return count
	}
}

func (d *desk) shows(command string) {
	d.Helper()
	count := d.differing(command)
	d.until(command, func() bool { return count() == 0 })
}

func TestTheWindowUnderMouseAndKeys(t *testing.T) {
	d := newDesk(t)
	d.run("frond gallery figure-2 > a.toml")
	viewer := d.command("frond view a.toml --size 900x600 --window=-4,6,-5,2 --json")
	var printed bytes.Buffer
	viewer.Stdout, viewer.Stderr = &printed, os.Stderr
	d.must(viewer.Start())
	id := d.run("xdotool search --sync --onlyvisible --name frond")
	const away = " mousemove 990 690"
	d.run("xdotool windowmove " + id + " 0 0 windowfocus --sync " + id + away)
	const render = "frond render a.toml --size 652x600 --window=-4,6,-5,2"
	d.shows(render)

	// A finished picture draws no frames, and uses no processor.
	ticks := func() string { return d.run(fmt.Sprintf("cut -d ' ' -f 14,15 /proc/%d/stat", viewer.Process.Pid)) }
	d.until("the viewer at rest", func() bool {
		before := ticks()
		time.Sleep(time.Second)
		return ticks() == before
	})

	d.run("xdotool key plus s c")
	d.shows(render + " --depth 5 --style density --color map")
	d.run("xdotool key r")

	// The plot is 589 by 557 pixels, with its corner at (44, 16). The cursor goes to
	// (3, -11/9), which is on the continuation 21.
	plain := d.differing(render)
	d.until("the reset view", func() bool { return plain() == 0 })
	d.run("xdotool mousemove 456 272")
	d.until("the other curves fade", func() bool { return plain() > 8000 })
	d.run("xdotool click 1" + away + " key Escape")
	d.shows(render)

	// The file's changes are followed, and a broken file leaves the picture.
	d.run("sed -i 's/p = 0.3/p = 7/' a.toml")
	d.until("the error", func() bool { return plain() > 0 && plain() < 40000 })
	d.run("sed -i 's/p = 7/p = 0.4/' a.toml")
	reloaded := d.differing(render)
	d.until("the new scene", func() bool {
		d.run("xdotool key Escape")
		return reloaded() == 0
	})

	// Drag the point (1, 1), pan, and zoom. The copied command then draws the screen.
	d.run("xdotool mousemove 338 96 mousedown 1 mousemove 330 130 mousemove 320 160 mouseup 1" +
		" mousemove 340 500 mousedown 1 mousemove 360 520 mouseup 1 click 4 keydown shift click 4 keyup shift")
	d.until("an edit", func() bool { return strings.HasSuffix(d.run("xdotool getwindowname "+id), "(edited)") })
	d.run("xdotool key q Escape ctrl+c Escape" + away)
	var copied []byte
	d.until("the command", func() bool {
		copied, _ = d.command("xclip -o -selection clipboard").Output()
		return bytes.HasPrefix(copied, []byte("frond render a-view1.toml"))
	})
	d.shows(string(copied))

	d.run("xdotool key b windowsize " + id + " 1000 700")
	d.until("a dark, larger window", func() bool { return d.screenshot().RGBAAt(3, 695).R == 18 })

	d.run("xdotool key q")
	d.must(viewer.Wait())
	var report struct {
		Frames int
		Median float64 `json:"median_frame_ms"`
	}
	if d.must(json.Unmarshal(printed.Bytes(), &report)); report.Frames < 10 || report.Median <= 0 {
		t.Errorf("the report is %s", printed.Bytes())
	}
}

// A rehearsal fails unless its last frame is the picture that frond render draws.
func TestAFinishedFrameIsTheRenderedPicture(t *testing.T) {
	d := newDesk(t)
	rehearsals := []string{
		"figure-6 --rehearse drag --depth 2 --line-width 2.5",
		"tetrahedron --rehearse orbit --style density --color value --points 1e5",
		"sierpinski --rehearse zoom --depth 2 --color value --line-width 0.5",
		"pcf-figure-4 --rehearse orbit --perspective 30",
		"derivative --rehearse zoom",
		"fern --rehearse pan --style density --points 1e6",
		"takagi --rehearse zoom --style density --color none --points 1e6 --bare",
	}
	if testing.Short() {
		rehearsals = rehearsals[:1]
	}
	// Mesa's driver is software, so auto means cpu. The viewer needs only OpenGL 4.1 but for compute.
	for _, c := range []struct{ driver, asked, want string }{{"4.1", "auto", "cpu"}, {"4.5", "compute", "compute"}, {"4.1", "vertex", "vertex"}} {
		for _, args := range rehearsals {
			out := d.run(fmt.Sprintf("env MESA_GL_VERSION_OVERRIDE=%s frond view --backend %s --size 640x400 --frames 6 --json %s", c.driver, c.asked, args))
			if !strings.Contains(out, `"backend": "`+c.want+`"`) {
				t.Errorf("OpenGL %s, --backend %s, %s: %s", c.driver, c.asked, args, out)
			}
		}
	}
}

func TestBenchReportsTheViewersFrames(t *testing.T) {
	if testing.Short() {
		t.Skip("draws 300 frames")
	}
	out := newDesk(t).run("frond bench view-5-pan --backend compute")
	for _, want := range []string{"view-5-pan: median frame", "view-5-pan: % of frames newly drawn"} {
		if !strings.Contains(out, want) {
			t.Errorf("no %q in:\n%s", want, out)
		}
	}
}
