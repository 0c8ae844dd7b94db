from scenpick.cli.console import explain
from scenpick.cli.options import VerboseOption
from scenpick.jobs.generate import GenerateSettings, ModelSettings, generate
from scenpick.write.guard import writing


def command(
    settings: GenerateSettings, model: ModelSettings, verbose: VerboseOption = False
) -> None:
    """Generate Treasury yields and fund returns, and write their files."""
    specification, tables = model.specified()
    with writing(settings.folder) as outputs:
        outputs.protect(model.settings)
        result = generate(specification, settings, tables)
    explain(result, verbose=verbose)
