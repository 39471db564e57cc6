package bench

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestTheRoughGraphIsCheckedAgainstItsSeries(t *testing.T) {
	for _, c := range []struct {
		scene, flag string
		right       bool
	}{
		{"weierstrass-rough.toml", "depth=1", true},
		{"weierstrass", "set=xi=0.7", false},
	} {
		s := session{folder: t.TempDir(), verified: map[[32]byte]Result{}}
		defer s.renderer.Close()
		w := workload{scene: c.scene, flags: []string{"size=128x128", "points=2^18", c.flag}, check: checkRoughWeierstrass}
		path := filepath.Join(s.folder, "a.png")
		picture, err := s.draw(t.Context(), w, "cpu")
		if err != nil || picture.Save(path) != nil {
			t.Fatal(err)
		}
		_, err = s.verifyFile(t.Context(), w, "cpu", path)
		switch {
		case c.right && err != nil:
			t.Errorf("%s fails: %v", c.scene, err)
		case !c.right && (err == nil || !strings.Contains(err.Error(), "have ink")):
			t.Errorf("another function gives %v", err)
		}
	}
}
