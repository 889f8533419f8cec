package web

import (
	"cmp"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/option"
)

type object = map[string]any

const aboutAPI = "Reads one ctsearch store. Offsets and marks count bytes of UTF-8, and each byte that is not UTF-8 is given as ?. " +
	"An empty parameter counts as absent. Any JSON answer may end with the fields of the schema Warned; a table has each warning in a " +
	"Ctsearch-Warning header. Methods other than GET and HEAD get 405. If the server has a token, a request without it gets 401."

var failures = map[string]string{
	"400": "A bad query or parameter", "403": "The server does not answer to that Host.", "404": "No document has that id.",
	"422": "The query needs more memory than it may have.", "500": "The store is damaged. The server's log has the cause.",
	"503": "No answer within the timeout, too many large answers are being sent, or a node is out of reach",
}

// describeAPI returns the OpenAPI document of some routes.
func describeAPI(routes map[string]route) object {
	named, paths := schemas{}, object{}
	named.of(reflect.TypeFor[warned]())
	add := func(path string, r route, parameters []object, statuses ...string) {
		content := object{"application/json": object{"schema": named.of(r.shape)}}
		if strings.Contains(r.takes, "format") {
			rows := object{"schema": object{"type": "string", "description": "A byte order mark, a header, and a line for each row"}}
			content["text/csv"], content["text/tab-separated-values"] = rows, rows
		}
		responses := object{"200": object{"description": "The answer", "content": content}}
		for _, status := range statuses {
			responses[status] = object{
				"description": failures[status], "content": object{"application/json": object{"schema": named.of(reflect.TypeFor[problem]())}},
			}
		}
		id := strings.TrimSuffix(strings.TrimPrefix(path, "/api/"), ".json")
		paths[path] = object{"get": object{"operationId": id, "summary": r.summary, "parameters": parameters, "responses": responses}}
	}
	add(sitePath, route{summary: "What the site is called", shape: reflect.TypeFor[siteName]()}, []object{}, "403")
	add(descriptionPath, route{summary: "This description", shape: reflect.TypeFor[struct{}]()}, []object{}, "403")
	for path, r := range routes {
		var parameters []object
		statuses := []string{"400", "403", "422", "500", "503"}
		shared, own := r.options(true)
		for _, o := range slices.Concat(shared, own) {
			if parameters = append(parameters, describeParameter(o)); o.Name == "id" {
				statuses = append(statuses, "404")
			}
		}
		add(path, r, parameters, statuses...)
	}
	return object{
		"openapi": "3.1.0", "info": object{"title": "ctsearch", "version": "1", "description": aboutAPI}, "paths": paths,
		"servers": []object{{"url": ".."}}, "security": []object{{}, {"bearer": []string{}}, {"basic": []string{}}},
		"components": object{"schemas": named, "securitySchemes": object{
			"bearer": object{"type": "http", "scheme": "bearer", "description": "The token of serve --token-file"},
			"basic":  object{"type": "http", "scheme": "basic", "description": "Any user name, with that token as the password"},
		}},
	}
}

func describeParameter(o option.Option) object {
	schema, most := object{"type": "string"}, "maxLength"
	if o.Default != "" {
		schema["default"] = o.Default
	}
	switch {
	case o.Choices != nil:
		schema["enum"] = o.Choices
	case o.Kind == reflect.Bool:
		schema = object{"type": "boolean", "default": false}
	case o.Kind == reflect.Slice:
		schema, most = object{"type": "array", "items": schema}, "maxItems"
	case o.Kind != reflect.String:
		if schema["type"], schema["minimum"], most = "integer", o.Range.Least, "maximum"; o.Default != "" {
			schema["default"] = json.Number(o.Default)
		}
	}
	if o.Or != "" {
		delete(schema, "type")
		schema["anyOf"] = []object{{"type": "integer"}, {"type": "string"}}
	}
	if o.Range.Most < math.MaxInt {
		schema[most] = o.Range.Most
	}
	return object{"name": o.Name, "in": "query", "required": o.Required, "description": o.Help, "schema": schema}
}

// schemas has those of the named structs.
type schemas map[string]object

// of returns the schema of a type's JSON.
func (named schemas) of(t reflect.Type) object {
	if t == reflect.TypeFor[index.Fields]() {
		t = reflect.TypeFor[map[string][]string]()
	}
	switch t.Kind() {
	case reflect.String:
		return object{"type": "string"}
	case reflect.Bool:
		return object{"type": "boolean"}
	case reflect.Float64:
		return object{"type": "number"}
	case reflect.Pointer:
		return named.of(t.Elem())
	case reflect.Slice:
		return object{"type": "array", "items": named.of(t.Elem())}
	case reflect.Array:
		return object{"type": "array", "items": named.of(t.Elem()), "minItems": t.Len(), "maxItems": t.Len()}
	case reflect.Map:
		return object{"type": "object", "additionalProperties": named.of(t.Elem())}
	case reflect.Struct:
		name := t.Name()
		if name == "" && t.NumField() > 0 && t.Field(0).Anonymous { // a row with its links
			name = t.Field(0).Type.Name()
		} else if name == "" {
			return named.ofStruct("", t)
		}
		name = strings.ToUpper(name[:1]) + name[1:]
		named[name] = named.ofStruct(name, t)
		return object{"$ref": "#/components/schemas/" + name}
	}
	return object{"type": "integer"}
}

func (named schemas) ofStruct(name string, t reflect.Type) object {
	properties, required := object{}, []string{}
	for _, field := range reflect.VisibleFields(t) {
		key, omitted, _ := strings.Cut(field.Tag.Get("json"), ",")
		if key == "" || key == "-" {
			continue
		}
		schema := named.of(field.Type)
		if meaning := cmp.Or(meanings[name+"."+key], meanings[key]); meaning != "" {
			schema["description"] = meaning
		}
		if outer := t.Field(field.Index[0]); omitted == "" && outer.Type.Kind() != reflect.Pointer {
			required = append(required, key)
		}
		properties[key] = schema
	}
	return object{"type": "object", "required": required, "properties": properties}
}
