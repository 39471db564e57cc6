package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/ifs/collage"
)

// An equation is one run of frond solve.
type equation struct {
	fitting
	source, kernel, values, mu string
	nodes                      int
}

func newSolve() *cobra.Command {
	var e equation
	cmd := &cobra.Command{
		Use:   "solve",
		Short: "Solve −u″ = f, or a Fredholm equation of the first kind, by a fractal function",
		Long: `Solve −u″ = F with given end values; or, with --kernel, ∫ K(x, y) u(y) dy = F(x) with
Tikhonov's regularisation. The solution is written as a scene, and errors are in the
equation's energy norm.`,
		Example: `  frond solve --source 'pi^2*sin(pi*x)' --cells 4 --scale 1/16 -o string.toml
  frond solve --kernel 'exp(-abs(x - y))' --source '1 + x' --mu 0.01 --cells 8 -o inverse.toml`,
		Args: cobra.MatchAll(cobra.NoArgs, func(cmd *cobra.Command, _ []string) error {
			given := cmd.Flags().Changed
			switch {
			case !given("source"):
				return errors.New("expected --source, the right side of the equation")
			case !given("kernel") && (given("mu") || given("nodes")):
				return errors.New("--mu and --nodes go with --kernel")
			}
			return nil
		}),
		RunE: func(cmd *cobra.Command, _ []string) error { return e.solve(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&e.source, "source", "", "the right side `F`, a formula in x")
	flags.StringVar(&e.values, "ends", "0,0", "the values of u at the ends, as `left,right`")
	flags.StringVar(&e.kernel, "kernel", "", "the kernel `K`, a formula in x and y")
	flags.StringVar(&e.mu, "mu", "0.01", "the weight `M` of the regularisation")
	flags.IntVar(&e.nodes, "nodes", 256, "integrate the kernel at `N` midpoints")
	e.addFlags(cmd)
	cmd.MarkFlagsMutuallyExclusive("ends", "kernel")
	return cmd
}

func (e *equation) solve(cmd *cobra.Command) error {
	a, b, err := e.readOptions(cmd)
	if err != nil {
		return err
	}
	source, err := functionOf("--source", e.source, "x")
	if err != nil {
		return err
	}
	if cmd.Flags().Changed("kernel") {
		return e.solveFredholm(cmd, ofX(source), a, b)
	}
	_, ends, err := exactly("--ends", e.values, 2)
	if err != nil {
		return err
	}
	fit, err := collage.Poisson(cmd.Context(), ofX(source), a, b, ends[0], ends[1], e.options)
	return e.finish(fit, err, "--source")
}

func (e *equation) solveFredholm(cmd *cobra.Command, source func(float64) float64, a, b float64) error {
	kernel, err := functionOf("--kernel", e.kernel, "x", "y")
	if err != nil {
		return err
	}
	_, mu, err := exactly("--mu", e.mu, 1)
	if err != nil {
		return err
	}
	problem := collage.Equation{Kernel: kernel, G: source, A: a, B: b, Mu: mu[0], Nodes: e.nodes}
	fit, err := collage.Fredholm(cmd.Context(), problem, e.options)
	return e.finish(fit, err, "--kernel")
}
