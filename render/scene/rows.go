package scene

import "github.com/frondlab/frond/render/internal/value"

// Rows returns, as typed, the numbers of a key of the system, such as "maps", "points" or "scale".
// A list of numbers has one in each row. It is nil if the scene lacks the key.
func (s *Scene) Rows(key string) (rows [][]string) {
	v, given := s.system[key]
	if !given {
		return nil
	}
	for _, row := range v.Items() {
		rows = append(rows, textsOf(row))
	}
	return rows
}

// textsOf returns the text of a scalar, or of each entry of a list.
func textsOf(v value.Value) (texts []string) {
	for _, item := range v.Items() {
		texts = append(texts, item.Text)
	}
	return texts
}

// SetRows replaces what Rows returns. Build checks the numbers.
func (s *Scene) SetRows(key string, rows [][]string) error {
	if !s.kind().Takes(key) {
		return s.errorf("a scene of this kind has no key %s", value.Quote(key))
	}
	all := value.Value{Place: key, List: make([]value.Value, len(rows))}
	for i, texts := range rows {
		if len(texts) == 1 {
			all.List[i] = value.Value{Text: texts[0], Place: key}
		} else {
			all.List[i] = value.ListOf(key, texts)
		}
	}
	s.system[key] = all
	return nil
}

// Params returns the scene's parameters as typed.
func (s *Scene) Params() map[string]string {
	params := map[string]string{}
	for name, v := range s.params {
		params[name] = v.Text
	}
	return params
}
