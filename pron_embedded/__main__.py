import sys

from pron_embedded._cli.main import main

sys.exit(main())
