/* STEP's products, assemblies and styles. */
#include "step_text.h"

step_product step_part(step_text *s, const char *name, const int *items, size_t count)
{
    const int product = step_put(s, "PRODUCT('%s','%s','',(#2))", name, name);
    const int version = step_put(s, "PRODUCT_DEFINITION_FORMATION('','',#%d)", product);
    const int definition = step_put(s, "PRODUCT_DEFINITION('design','',#%d,#3)", version);
    const int shape = step_put(s, "PRODUCT_DEFINITION_SHAPE('','',#%d)", definition);
    const int representation =
        step_put(s, "SHAPE_REPRESENTATION('',(#%d%s%s,#%d)", s->world, count ? "," : "",
                 step_ids(s, items, count) + 1, s->context);
    step_put(s, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", shape, representation);
    return (step_product){definition, representation};
}

step_product step_external_part(step_text *s, const char *name, const char *file)
{
    const step_product part = step_part(s, name, NULL, 0);
    const int document =
        step_put(s, "DOCUMENT_FILE('%s','','',#%d,'',$)", file, step_put(s, "DOCUMENT_TYPE('')"));
    step_put(s, "APPLIED_DOCUMENT_REFERENCE(#%d,'',(#%d))", document, part.definition);
    return part;
}

step_occurrence step_place(step_text *s, step_product parent, step_product child, const char *name,
                           frame where)
{
    step_occurrence o;
    o.id = step_put(s, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('%d','%s','',#%d,#%d,$)", s->last, name,
                    parent.definition, child.definition);
    o.shape = step_put(s, "PRODUCT_DEFINITION_SHAPE('','',#%d)", o.id);
    const int move =
        step_put(s, "ITEM_DEFINED_TRANSFORMATION('','',#%d,#%d)", s->world, step_frame(s, where));
    o.relationship = step_put(
        s,
        "(REPRESENTATION_RELATIONSHIP('','',#%d,#%d)"
        "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#%d)SHAPE_REPRESENTATION_RELATIONSHIP())",
        child.representation, parent.representation, move);
    step_put(s, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#%d,#%d)", o.relationship, o.shape);
    return o;
}

int step_style(step_text *s, unsigned rgb, double transparency)
{
    const int color = step_put(s, "COLOUR_RGB('',%#G,%#G,%#G)", (rgb >> 16) / 255.0,
                               (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
    const int fill = step_put(s, "FILL_AREA_STYLE('',(#%d))",
                              step_put(s, "FILL_AREA_STYLE_COLOUR('',#%d)", color));
    int styles[2] = {step_put(s, "SURFACE_STYLE_FILL_AREA(#%d)", fill)};
    if (transparency > 0)
        styles[1] =
            step_put(s, "SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,#%d,(#%d))",
                     color, step_put(s, "SURFACE_STYLE_TRANSPARENT(%#G)", transparency));
    const int side =
        step_put(s, "SURFACE_SIDE_STYLE('',%s)", step_ids(s, styles, styles[1] ? 2 : 1));
    return step_put(s, "SURFACE_STYLE_USAGE(.BOTH.,#%d)", side);
}

static int present(step_text *s, int item, int assignment)
{
    const int styled = step_put(s, "STYLED_ITEM('',(#%d),#%d)", assignment, item);
    step_put(s, "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#%d),#%d)", styled,
             s->context);
    return styled;
}

int step_paint(step_text *s, int item, int style)
{
    return present(s, item, step_put(s, "PRESENTATION_STYLE_ASSIGNMENT((#%d))", style));
}

int step_paint_occurrence(step_text *s, step_occurrence occurrence, int item, int style)
{
    const int context = step_put(s, "SHAPE_REPRESENTATION('',(#%d),#%d)", s->world, s->context);
    step_put(s, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", occurrence.shape, context);
    return present(s, item,
                   step_put(s, "PRESENTATION_STYLE_BY_CONTEXT((#%d),#%d)", style, context));
}
