package render_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

func Example() {
	s, err := scene.Load("figure-5")
	if err != nil {
		log.Fatal(err)
	}
	if err := s.Set("depth", "8"); err != nil {
		log.Fatal(err)
	}
	picture, err := render.Draw(context.Background(), s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.Image().Bounds(), picture.Save(filepath.Join(os.TempDir(), "figure-5.png")))
	// Output: (0,0)-(1024,1024) <nil>
}
