// All that is listed here has been released, and must be kept. Add to it only what is worth keeping.
import ts from 'typescript';

const EXPORTS = {
  'src/index.ts': {
    values: `Container EntityListState EntityState Hydrate PromiseState ReflorpError createClient createSelectors
      defineConfiguration reducer reflorp typeOf useClient useEntity useEntityList useRequest useSuspenseEntity
      useSuspenseEntityList`,
    types: `Address CallOptions Client ClientOptions Configuration Conflict ContainerProps Dialect DialectContext
      EntityConfiguration EntityName EntityOptions Failure FieldError Fields HydrateProps Id ListEntry ListName Page PathOf Plugin Query RecordEntry
      RecordOf ReflorpOptions ReflorpState Register Relation Reply RequestOptions RequestState Result Selectors StandardSchema Uploads UrlRequest
      ValueAt ValueInput`,
  },
  'src/dialects/index.ts': {
    values: 'directus djangoRest jsonApi jsonServer laravel rails spring strapi',
    types: 'JsonApiOptions PresetOptions RailsOptions SpringOptions',
  },
  'src/forms/index.ts': {
    values: `BooleanField BooleanInput CheckboxGroupField Control DateField DateInput EntityData EntityDataContext EntityState EntityStringField
      EntityStringInput Field Http NumberField NumberInput RadioField ReduxAC ReduxActions ReduxReducers SelectField SelectInput
      StringField StringInput fieldsOf useEntityArray useEntityField withEntityData`,
    types: `ControlProps EntityArray EntityDataProps EntityDataValue EntityField FieldControl FieldProps FieldsOf
      HttpClient HttpError HttpOptions
      HttpResult PlainState`,
  },
  'src/relations/index.ts': { values: 'many one', types: 'RelationOptions' },
  'src/uploads/index.ts': {
    values: 'FileField multipart uploadFirst',
    types: 'FileFieldProps UploadContext',
  },
  'src/messages/index.ts': { values: 'english reasonOf', types: 'Messages' },
  'src/devtools/index.ts': { values: 'Inspector inspect', types: 'InspectorEvent' },
  'src/persist/index.ts': { values: 'persist', types: 'PersistOptions' },
  'src/outbox/index.ts': { values: 'outbox useOutbox', types: 'OutboxOptions OutboxWrite' },
  'src/json-schema/index.ts': { values: 'jsonSchema', types: '' },
};

const words = (text) => text.match(/\w+/g) ?? [];
const program = ts.createProgram(Object.keys(EXPORTS), {
  jsx: ts.JsxEmit.ReactJSX,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: [],
});
const checker = program.getTypeChecker();

describe.each(Object.entries(EXPORTS))('%s', (file, { values, types }) => {
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));

  it('exports these values', async () => {
    expect(Object.keys(await import(`../${file}`)).sort()).toEqual(words(values));
  });

  it('exports these types', () => {
    const names = symbols.map(({ name }) => name).filter((name) => !words(values).includes(name));
    expect(names.sort()).toEqual(words(types));
  });

  it('documents each export', () => {
    const isDocumented = (symbol) =>
      (symbol.flags & ts.SymbolFlags.Alias
        ? checker.getAliasedSymbol(symbol)
        : symbol
      ).getDocumentationComment(checker).length;
    expect(symbols.filter((symbol) => !isDocumented(symbol)).map(({ name }) => name)).toEqual([]);
  });
});
