package main

import "github.com/frondlab/frond/render/measure"

// factsJSON returns the keys of frond info --json. A number that is not finite is null.
func factsJSON(facts *measure.Facts) map[string]any {
	keys := map[string]any{
		"kind":               facts.Kind,
		"maps":               mapsJSON(facts.Maps),
		"dimension":          finite(facts.Dimension),
		"dimension_is_bound": facts.DimensionIsBound,
		"dimension_counted":  finite(facts.CountedDimension),
		"bounds":             facts.Bounds,
		"bounds_doubt":       finite(facts.BoundsError),
		"integral":           nil,
	}
	if facts.IsGraph {
		keys["domain"] = facts.Bounds[0]
		keys["range"] = facts.Bounds[1]
	}
	if hasIntegral(facts) {
		keys["integral"] = finite(facts.Integral.Value)
		if _, fraction := integralTexts(facts.Integral); fraction != "" {
			keys["integral_exact"] = fraction
		}
	}
	if s := facts.Smoothness; s != nil {
		keys["continuous"] = s.Continuous
		keys["derivatives"] = s.Derivatives
		keys["lipschitz"] = finite(s.Lipschitz)
		keys["holder"] = s.Holder
		keys["unique_continuations"] = s.Unique
	}
	if distances := distancesJSON(facts.Distances); distances != nil {
		keys["distances"] = distances
	}
	if c := facts.Contraction; c != nil {
		keys["contraction"] = map[string]float64{"1": c.L1, "2": c.L2, "inf": c.LInf}
	}
	if f := facts.Fractal; f != nil {
		keys["boundary"] = rowsJSON(f.Boundary)
		keys["vertices"] = rowsJSON(f.Vertices)
		keys["r"] = rowsJSON(f.Terms)
		keys["continuous"] = f.Jump == nil
		if f.Laplacian != nil {
			keys["laplacian"] = rowsJSON(f.Laplacian)
			keys["resistances"] = rowJSON(f.Resistances)
		}
		if !hasIntegral(facts) {
			keys["integral"] = f.Mean.Float64()
		}
	}
	return keys
}

// mapsJSON gives each map as a scene would: by its coefficients, or else by its formulas.
func mapsJSON(maps []measure.Map) []any {
	rows := make([]any, len(maps))
	for n, m := range maps {
		if coefficients := m.Coefficients(); coefficients != nil {
			rows[n] = coefficients
		} else {
			rows[n] = m.Formulas()
		}
	}
	return rows
}

type distanceJSON struct {
	To       string  `json:"to"`
	Distance float64 `json:"d_f"`
}

func distancesJSON(distances []measure.Distance) (known []distanceJSON) {
	for _, d := range distances {
		if d.Err == nil {
			known = append(known, distanceJSON{d.To, d.Value})
		}
	}
	return known
}

func rowJSON(row []measure.Number) (numbers []float64) {
	for _, v := range row {
		numbers = append(numbers, v.Float64())
	}
	return numbers
}

func rowsJSON(rows [][]measure.Number) (numbers [][]float64) {
	for _, row := range rows {
		numbers = append(numbers, rowJSON(row))
	}
	return numbers
}
